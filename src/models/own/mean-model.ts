import { type Formula, formulaInputs, recordFormula } from '../../autodiff/portable.js';
import type { Scalar, Scalars } from '../../autodiff/recursion.js';
import type { Numbers } from '../../numerics/records.js';
import { checkBoolean, checkInteger, checkOptions } from '../../validation/options.js';
import type { Mean, MeanContext } from '../means/mean.js';
import {
  checkParameters,
  type Constraint,
  type Parameters,
  storedParameters,
} from '../parameters.js';
import { register } from '../registry.js';
import { readRegressors, type Regressors } from '../regressors.js';
import { applyToGroups, checkDefinition, lagList, symbols } from './tracing.js';

/** A conditional mean in tfjs operations. */
export interface MeanEquation {
  readonly name: string;
  readonly parameters: Parameters;
  readonly constraints?: readonly Constraint[];
  /** How many past values it reads. The likelihood conditions on that many observations. */
  readonly lags?: number;
  /** How many past shocks it reads. */
  readonly shockLags?: number;
  readonly regressors?: Regressors;
  /** Whether it is linear in its parameters, which OLS needs. */
  readonly linear?: boolean;
  /** Starts to try beside each parameter's own, for data with a standard deviation of 1. */
  readonly starts?: readonly Numbers[];
  mean(params: Scalars, context: MeanContext): Scalar;
}

type TracedMean = Required<Omit<MeanEquation, 'mean'>> & { readonly mean: Formula };

function meanOf(traced: TracedMean): Mean {
  const { name, parameters, constraints, lags, shockLags, linear, starts, mean } = traced;
  const regressors = readRegressors(traced.regressors);
  return {
    name,
    specification: { family: 'meanModel', options: { ...traced, regressors } },
    parameters,
    constraints,
    lags,
    shockLags,
    regressors,
    nonlinear: linear ? [] : Object.keys(parameters),
    usesVariance: formulaInputs(mean).includes('now:variance'),
    mean: (params, { variance, time, ...past }) =>
      applyToGroups(mean, { parameters: params, now: { variance, time }, ...past }).mean,
    starts: () => [{}, ...starts],
  };
}

/** Turns your own function into a mean for any variance family. It may read the variance. */
export function meanModel(equation: MeanEquation): Mean {
  const fields = [
    'name',
    'parameters',
    'constraints',
    'lags',
    'shockLags',
    'regressors',
    'linear',
    'starts',
    'mean',
  ];
  checkOptions('meanModel', equation, fields, 'field');
  checkDefinition('meanModel', equation, ['mean']);
  const { name, parameters, constraints = [], starts = [] } = equation;
  checkParameters(name, parameters, constraints);
  for (const values of starts) checkOptions(name, values, Object.keys(parameters), 'parameter');
  const lags = checkInteger('lags', equation.lags ?? 0, 0, 100);
  const shockLags = checkInteger('shockLags', equation.shockLags ?? 0, 0, 100);
  const linear = checkBoolean('linear', equation.linear ?? false);
  const regressors = readRegressors(equation.regressors);
  const mean = recordFormula((input) => ({
    mean: equation.mean(symbols(input, 'parameters', Object.keys(parameters)), {
      lags: lagList('lags', lags, (index) => input(`lags:${index}`)),
      shocks: lagList('shockLags', shockLags, (index) => input(`shocks:${index}`)),
      variance: input('now:variance'),
      time: input('now:time'),
      regressors: symbols(input, 'regressors', Object.keys(regressors)),
    }),
  }));
  return meanOf({
    name,
    parameters: storedParameters(parameters),
    constraints,
    lags,
    shockLags,
    regressors,
    linear,
    starts,
    mean,
  });
}

register('meanModel', meanOf);
