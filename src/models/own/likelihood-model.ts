import type { Formula } from '../../autodiff/portable.js';
import type { Pass, Scalar, Scalars } from '../../autodiff/recursion.js';
import { byName, mapValues, type Numbers } from '../../numerics/records.js';
import { InputError, quote } from '../../validation/errors.js';
import { checkInteger, checkOptions } from '../../validation/options.js';
import { shifted } from '../algebra.js';
import { lagInputs } from '../lags.js';
import { Model, type Start } from '../model.js';
import { register } from '../registry.js';
import { readRegressors, regressorColumn, type Regressors } from '../regressors.js';
import { type Declaration, readDeclaration } from './definition.js';
import {
  applyToGroups,
  checkAllUsed,
  checkRecord,
  ifUndefined,
  lagList,
  strict,
  symbols,
  traceFunction,
} from './tracing.js';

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
export interface LikelihoodStep extends Declaration {
  /** How many past values it reads. The likelihood conditions on that many observations. */
  readonly lags?: number;
  readonly regressors?: Regressors;
  /** Parameters that are held at a value, not estimated. */
  readonly fixed?: Numbers;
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

/** The outputs of a user's step, with the next state among them. */
function readStep(result: unknown, states: readonly string[]): Scalars {
  const fields = ['state', 'logDensity', 'mean', 'variance'];
  checkOptions('its result', checkRecord(result, '{ state, logDensity }'), fields, 'field');
  const { state = {}, ...outputs } = result as ReturnType<LikelihoodStep['step']>;
  if (outputs.logDensity === undefined) {
    throw new InputError('it returns no logDensity. Return { state, logDensity }.');
  }
  const next = checkRecord(state, 'the state as an object, such as state: { variance }');
  checkOptions('the state that the function initial gives', next, states, 'entry');
  const missing = states.find((name) => next[name] === undefined);
  if (missing !== undefined) {
    throw new InputError(
      `it gives ${quote(missing)} no next value. Return state: { ${missing}: … }.`,
    );
  }
  return { ...outputs, ...byName(states.map(stateName), (_, index) => next[states[index]]) };
}

/** Turns your own likelihood step into a model for `fit`, with every kind of standard error. */
export function likelihoodModel(definition: LikelihoodStep): Model {
  const declared = readDeclaration(
    'likelihoodModel',
    definition,
    ['step'],
    ['initial', 'lags', 'regressors', 'fixed'],
  );
  const names = Object.keys(declared.parameters);
  const lags = checkInteger('lags', definition.lags ?? 0, 0, 100);
  const regressors = readRegressors(definition.regressors);
  const initial = traceFunction(declared.name, 'initial', (input) => {
    if (definition.initial === undefined) return {};
    const sample = symbols(input, 'sample', ['variance']) as { variance: Scalar };
    const state = definition.initial(symbols(input, 'parameters', names), sample);
    return checkRecord(state, 'an object, such as { variance: sample.variance }');
  });
  const states = Object.keys(initial.outputs);
  const step = traceFunction(declared.name, 'step', (input) => {
    const state = byName(states, (name) => input(`state:${name}`));
    const observation = {
      value: input('now:value'),
      time: input('now:time'),
      lags: lagList('lags', lags, (index) => input(`lags:${index}`)),
      regressors: symbols(input, 'regressors', Object.keys(regressors)),
    };
    const result = ifUndefined(`If that is a lag, raise lags (now ${lags}).`, () =>
      definition.step(
        symbols(input, 'parameters', names),
        strict(state, 'the entries of the state that the function initial gives'),
        strict(observation, 'the fields of an observation'),
      ),
    );
    return readStep(result, states);
  });
  checkAllUsed(declared, [initial, step]);
  const fixed = definition.fixed ?? {};
  return new OwnModel({ ...declared, lags, regressors, fixed, initial, step });
}

register('likelihoodModel', (traced: TracedStep) => new OwnModel(traced));
