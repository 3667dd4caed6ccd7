import * as tf from '@tensorflow/tfjs';
import { type Formula, recordFormula } from '../../autodiff/portable.js';
import type { Scalars } from '../../autodiff/recursion.js';
import { byName } from '../../numerics/records.js';
import { InputError } from '../../validation/errors.js';
import { checkInteger, checkOptions } from '../../validation/options.js';
import { checkParameters, storedParameters } from '../parameters.js';
import { register } from '../registry.js';
import type { VarianceEquation, VarianceValues } from '../variance/equation.js';
import {
  readComposition,
  reviveOptions,
  type VarianceFamily,
  type VolatilityOptions,
} from '../volatility/family.js';
import { VolatilityModel } from '../volatility/volatility-model.js';
import { applyToGroups, checkDefinition, checkRecord, lagList, symbols } from './tracing.js';

type Declared = Pick<
  VarianceEquation,
  'name' | 'parameters' | 'constraints' | 'lags' | 'starts' | 'nests'
>;

/** A user's equation as plain data. */
interface TracedEquation extends Declared {
  readonly rememberBefore: Formula;
  readonly remember: Formula;
  readonly variance: Formula;
}

function traceEquation(equation: VarianceEquation): TracedEquation {
  const { name, constraints = [], lags = 1, starts = [], nests = [] } = equation;
  const parameters = storedParameters(equation.parameters);
  const names = Object.keys(parameters);
  const traceRemember = (values: readonly string[]): Formula =>
    recordFormula((input) => {
      const now = { ...symbols(input, 'now', ['shock', ...values]) } as Parameters<
        VarianceEquation['remember']
      >[0];
      return checkRecord(
        'What remember returns',
        equation.remember(now, symbols(input, 'parameters', names)),
      );
    });
  const rememberBefore = traceRemember(['variance']);
  const terms = Object.keys(rememberBefore.outputs);
  const variance = recordFormula((input) => {
    const past = lagList('lags', lags, (index) =>
      symbols(input, `terms at lag ${index + 1}`, terms),
    );
    const result = equation.variance(symbols(input, 'parameters', names), past, {
      time: input('now:time'),
    });
    if (result instanceof tf.Tensor) return { variance: result };
    if (result?.variance) return result;
    throw new InputError(
      `The function variance of ${name} must return a tfjs scalar, or { variance, … }.`,
    );
  });
  const remember = traceRemember(Object.keys(variance.outputs));
  return { name, parameters, constraints, lags, starts, nests, rememberBefore, remember, variance };
}

function familyOf(
  traced: TracedEquation,
  extras: Partial<VarianceEquation> = {},
): VarianceFamily<never> {
  const valueNames = Object.keys(traced.variance.outputs);
  const equation: VarianceEquation = {
    ...extras,
    ...traced,
    remember: (now, parameters) =>
      applyToGroups(
        valueNames.every((name) => name in now) ? traced.remember : traced.rememberBefore,
        { now, parameters },
      ),
    variance(parameters, past, now) {
      const lags = byName(
        past.map((_, index) => `terms at lag ${index + 1}`),
        (_, index): Scalars => past[index],
      );
      return applyToGroups(traced.variance, { parameters, now, ...lags }) as VarianceValues;
    },
  };
  const origin = { family: 'varianceModel', options: { equation: traced } };
  return (options = {}) =>
    new VolatilityModel(origin, equation, readComposition(traced.name, options));
}

/**
 * Turns your own variance equation into a family like `garch`, with every mean, law, covariance
 * and score test. The built-in families are equations of the same kind.
 */
export function varianceModel(equation: VarianceEquation): VarianceFamily<never> {
  const fields = [
    'name',
    'parameters',
    'constraints',
    'lags',
    'remember',
    'variance',
    'starts',
    'nests',
  ];
  checkOptions('varianceModel', equation, [...fields, 'persistence'], 'field');
  checkDefinition('varianceModel', equation, ['remember', 'variance']);
  checkParameters(equation.name, equation.parameters, equation.constraints);
  checkInteger('lags', equation.lags ?? 1, 0, 100);
  for (const values of [...(equation.starts ?? []), ...(equation.nests ?? [])]) {
    checkOptions(equation.name, values, Object.keys(equation.parameters), 'parameter');
  }
  return familyOf(traceEquation(equation), equation);
}

register(
  'varianceModel',
  ({ equation, ...options }: VolatilityOptions & { equation: TracedEquation }) =>
    familyOf(equation)(reviveOptions(options)),
);
