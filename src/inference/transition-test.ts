import * as tf from '@tensorflow/tfjs';
import type { Fit } from '../estimation/fit-result.js';
import type { AddedVariables } from '../models/volatility/added-variables.js';
import { chiSquareTail } from '../numerics/distributions.js';
import { ColumnSpace, dot, times } from '../numerics/least-squares.js';
import { oneTo } from '../numerics/records.js';
import { InputError } from '../validation/errors.js';
import { checkBoolean, checkInteger, checkOptions } from '../validation/options.js';
import { scoreColumns, volatilityEstimate } from './score/derivatives.js';
import { TestResult } from './test-result.js';

export interface TransitionTestOptions {
  /** Whether to use the form that allows for changing kurtosis. It is the default. */
  readonly robust?: boolean;
  /** The order of the polynomial in t/T that stands in for the new transition, 3 by default. */
  readonly order?: number;
}

const polynomial = (order: number): AddedVariables => ({
  structure: `time polynomial ${order}`,
  count: order,
  lags: 0,
  define: ({ time }) => oneTo(order).map((power) => tf.pow(time, power)),
});

/**
 * Ahlgren, Back and Teräsvirta's LM test of the fitted number of transitions against one more.
 * A transition is not identified under the null, so its Taylor polynomial is tested instead.
 */
export function transitionTest(fit: Fit, options: TransitionTestOptions = {}): TestResult {
  checkOptions('transitionTest', options, ['robust', 'order']);
  const robust = checkBoolean('robust', options.robust ?? true);
  const order = checkInteger('order', options.order ?? 3, 1, 6);
  const estimate = volatilityEstimate(fit, 'transitionTest');
  if (estimate.model.composition.innovations !== 'normal') {
    throw new InputError(
      "transitionTest rests on the normal quasi-likelihood. Fit with innovations: 'normal'.",
    );
  }
  const { excess, tested, variance } = scoreColumns(estimate, polynomial(order));

  // Orthogonalising removes what a bound, or an optimiser's last digits, leave of the null's score.
  const nuisance = new ColumnSpace(variance);
  const residual = nuisance.residuals(excess);
  const net = tested.map((column) => nuisance.residuals(column));
  const space = new ColumnSpace(robust ? net.map((column) => times(column, residual)) : net);
  const statistic = robust
    ? space.explained(new Float64Array(fit.nobs).fill(1))
    : (fit.nobs * space.explained(residual)) / dot(residual, residual);
  const { transitions } = estimate.model.composition;
  return new TestResult({
    name: `${robust ? 'Robust LM' : 'LM'} test of ${transitions} against ${transitions + 1} transitions`,
    statistic,
    df: space.rank,
    pValue: chiSquareTail(statistic, space.rank),
    nullHypothesis:
      transitions === 0
        ? 'the intercept of the variance is constant.'
        : 'there is no further transition.',
    notes: fit.converged ? [] : ['The fit did not converge, so this test is not reliable.'],
  });
}
