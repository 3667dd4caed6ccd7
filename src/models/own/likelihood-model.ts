import { type Formula, recordFormula } from '../../autodiff/portable.js';
import type { Pass, Scalar, Scalars } from '../../autodiff/recursion.js';
import { byName, mapValues, type Numbers } from '../../numerics/records.js';
import { checkInteger, checkOptions } from '../../validation/options.js';
import { shifted } from '../algebra.js';
import { lagInputs, Model, type Start } from '../model.js';
import {
  checkParameters,
  type Constraint,
  type Parameters,
  storedParameters,
} from '../parameters.js';
import { register } from '../registry.js';
import { readRegressors, regressorColumn, type Regressors } from '../regressors.js';
import { applyToGroups, checkDefinition, checkRecord, lagList, symbols } from './tracing.js';

/** One observation, as a likelihood step sees it. */
export interface Observation {
  readonly value: Scalar;
  /** y at t − 1, t − 2, … */
  readonly lags: readonly Scalar[];
  /** t/T */
  readonly time: Scalar;
  readonly regressors: Scalars;
}

/** A whole likelihood, as one step in tfjs operations. */
export interface LikelihoodStep {
  readonly name: string;
  readonly parameters: Parameters;
  readonly constraints?: readonly Constraint[];
  /** How many past values it reads. The likelihood conditions on that many observations. */
  readonly lags?: number;
  readonly regressors?: Regressors;
  /** Parameters that are held at a value, not estimated. */
  readonly fixed?: Numbers;
  /** Starts to try beside each parameter's own, for data with a standard deviation of 1. */
  readonly starts?: readonly Numbers[];
  /** The state before the first observation. There is none by default. */
  initial?(params: Scalars, sample: { readonly variance: Scalar }): Scalars;
  /** The next state and the log density. With `mean` and `variance`, the fit has residuals too. */
  step(
    params: Scalars,
    state: Scalars,
    observation: Observation,
  ): { state?: Scalars; logDensity: Scalar; mean?: Scalar; variance?: Scalar };
}

type TracedStep = Required<Omit<LikelihoodStep, 'initial' | 'step'>> & {
  readonly initial: Formula;
  readonly step: Formula;
};

const stateName = (name: string): string => `own ${name}`;

class OwnModel extends Model {
  override readonly outputs: readonly string[];
  readonly #traced: TracedStep;

  constructor(traced: TracedStep) {
    const regressors = readRegressors(traced.regressors);
    super({
      ...traced,
      regressors,
      specification: { family: 'likelihoodModel', options: { ...traced, regressors } },
    });
    this.#traced = traced;
    this.outputs = ['logDensity', 'mean', 'variance'].filter((name) => name in traced.step.outputs);
    Object.freeze(this);
  }

  pass(parameters: Scalars): Pass {
    const lags = lagInputs(this.lags);
    const sample = { variance: parameters['sample variance'] };
    const own = applyToGroups(this.#traced.initial, { parameters, sample });
    return {
      initial: {
        ...byName(lags, (name) => parameters[name]),
        ...Object.fromEntries(Object.entries(own).map(([name, value]) => [stateName(name), value])),
      },
      step: (state, now) => {
        const outputs = applyToGroups(this.#traced.step, {
          parameters,
          now,
          state: mapValues(own, (_, name) => state[stateName(name)]),
          lags: lags.map((name) => state[name]),
          regressors: mapValues(this.regressors, (_, name) => now[regressorColumn(name)]),
        });
        return { state: { ...outputs, ...shifted(lags, state, now.value) }, outputs };
      },
    };
  }

  starts(): Start[] {
    return [{}, ...this.#traced.starts].map((values) => ({ values }));
  }
}

/** Turns your own likelihood step into a model for `fit`, with every kind of standard error. */
export function likelihoodModel(definition: LikelihoodStep): Model {
  const fields = [
    'name',
    'parameters',
    'constraints',
    'lags',
    'regressors',
    'fixed',
    'starts',
    'initial',
    'step',
  ];
  checkOptions('likelihoodModel', definition, fields, 'field');
  checkDefinition('likelihoodModel', definition, ['step']);
  const {
    name,
    parameters,
    constraints = [],
    regressors = {},
    fixed = {},
    starts = [],
  } = definition;
  checkParameters(name, parameters, constraints);
  const names = Object.keys(parameters);
  for (const values of starts) checkOptions(name, values, names, 'parameter');
  const lags = checkInteger('lags', definition.lags ?? 0, 0, 100);
  const initial = recordFormula((input) => {
    const sample = { variance: input('sample:variance') };
    return checkRecord(
      'What initial returns',
      definition.initial?.(symbols(input, 'parameters', names), sample) ?? {},
    );
  });
  const states = Object.keys(initial.outputs);
  const step = recordFormula((input) => {
    const result = definition.step(
      symbols(input, 'parameters', names),
      symbols(input, 'state', states),
      {
        value: input('now:value'),
        time: input('now:time'),
        lags: lagList('lags', lags, (index) => input(`lags:${index}`)),
        regressors: symbols(input, 'regressors', Object.keys(regressors)),
      },
    );
    checkOptions(
      `What the step of ${name} returns`,
      checkRecord('What step returns', result),
      ['state', 'logDensity', 'mean', 'variance'],
      'field',
    );
    const { state = {}, logDensity, ...moments } = result;
    checkOptions(`The state of ${name}, as initial gives it,`, state, states, 'entry');
    return {
      logDensity,
      ...moments,
      ...byName(states.map(stateName), (_, index) => state[states[index]]),
    };
  });
  return new OwnModel({
    name,
    parameters: storedParameters(parameters),
    constraints,
    lags,
    regressors,
    fixed,
    starts,
    initial,
    step,
  });
}

register('likelihoodModel', (traced: TracedStep) => new OwnModel(traced));
