import { type Formula, formulaInputs } from '../../autodiff/portable.js';
import type { Scalar, Scalars } from '../../autodiff/recursion.js';
import { checkBoolean, checkInteger } from '../../validation/options.js';
import type { Mean, MeanContext } from '../means/mean.js';
import { register } from '../registry.js';
import { readRegressors, type Regressors } from '../regressors.js';
import { type Declaration, readDeclaration } from './definition.js';
import {
  applyToGroups,
  checkAllUsed,
  ifUndefined,
  lagList,
  strict,
  symbols,
  traceFunction,
} from './tracing.js';

/** A conditional mean in tfjs operations. */
export interface MeanEquation extends Declaration {
  /** How many past values it reads. The likelihood conditions on that many observations. */
  readonly lags?: number;
  /** How many past shocks it reads. */
  readonly shockLags?: number;
  readonly regressors?: Regressors;
  /** Whether it is linear in its parameters, which OLS needs. */
  readonly linear?: boolean;
  mean(params: Scalars, context: MeanContext): Scalar;
}

type TracedMean = Required<Omit<MeanEquation, 'mean'>> & { readonly mean: Formula };

function fromTrace(traced: TracedMean): Mean {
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
  const declared = readDeclaration(
    'meanModel',
    equation,
    ['mean'],
    ['lags', 'shockLags', 'regressors', 'linear'],
  );
  const lags = checkInteger('lags', equation.lags ?? 0, 0, 100);
  const shockLags = checkInteger('shockLags', equation.shockLags ?? 0, 0, 100);
  const linear = checkBoolean('linear', equation.linear ?? false);
  const regressors = readRegressors(equation.regressors);
  const mean = traceFunction(declared.name, 'mean', (input) => {
    const params = symbols(input, 'parameters', Object.keys(declared.parameters));
    const context = {
      lags: lagList('lags', lags, (index) => input(`lags:${index}`)),
      shocks: lagList('shockLags', shockLags, (index) => input(`shocks:${index}`)),
      variance: input('now:variance'),
      time: input('now:time'),
      regressors: symbols(input, 'regressors', Object.keys(regressors)),
    };
    const advice = `If that is a lag, raise lags (now ${lags}) or shockLags (now ${shockLags}).`;
    return {
      mean: ifUndefined(advice, () =>
        equation.mean(params, strict(context, 'what a mean is given')),
      ),
    };
  });
  checkAllUsed(declared, [mean]);
  return fromTrace({ ...declared, lags, shockLags, regressors, linear, mean });
}

register('meanModel', fromTrace);
