import { derivativePaths } from '../../autodiff/kernels.js';
import type { Estimate } from '../../estimation/estimate.js';
import { estimateOf, type Fit } from '../../estimation/fit-result.js';
import {
  addedCoefficients,
  addedColumn,
  type AddedVariables,
  withAddedVariables,
} from '../../models/volatility/added-variables.js';
import { VolatilityModel } from '../../models/volatility/volatility-model.js';
import { times } from '../../numerics/least-squares.js';
import { byName } from '../../numerics/records.js';
import { InputError } from '../../validation/errors.js';

export type VolatilityEstimate = Estimate & { readonly model: VolatilityModel };

/** The working values of a fit that has a variance equation. */
export function volatilityEstimate(fit: Fit, owner: string): VolatilityEstimate {
  const estimate = estimateOf(fit, owner);
  if (estimate.model instanceof VolatilityModel) return estimate as VolatilityEstimate;
  throw new InputError(
    `${owner} tests a variance equation, which ${estimate.model.name} does not have. Fit garch() or its like.`,
  );
}

/** The columns of which every score test of the variance is made, at the fit and π = 0. */
export interface ScoreColumns {
  /** ϑₜ = εₜ²/hₜ − 1 */
  readonly excess: Float64Array;
  /** R = (1/h) ∂h/∂π: the test variables, run through the variance recursion. */
  readonly tested: Float64Array[];
  /** X = (1/h) ∂h/∂η, for the estimated parameters of the variance. */
  readonly variance: Float64Array[];
  /** C = (1/h) ∂h/∂φ, for the estimated parameters of the mean. */
  readonly mean: Float64Array[];
}

export function scoreColumns(
  estimate: VolatilityEstimate,
  variables: AddedVariables,
): ScoreColumns {
  const { model, data, free, paths, meanParameters } = estimate;
  const coefficients = addedCoefficients(variables);
  const columns = Object.entries(variables.columns ?? {}).map(([name, values]) => [
    addedColumn(name),
    values,
  ]);
  const extended = {
    inputs: { ...data.inputs, ...byName(coefficients, () => 0) },
    columns: { ...data.columns, ...Object.fromEntries(columns) },
    length: data.length,
  };
  const own = free.filter(
    (name) => !meanParameters.includes(name) && !(name in model.law.parameters),
  );
  const { mean, variance } = paths.outputs;
  const [precision, excess] = [new Float64Array(data.length), new Float64Array(data.length)];
  for (let t = 0; t < data.length; t++) {
    precision[t] = 1 / variance[t];
    excess[t] = (data.columns.value[t] - mean[t]) ** 2 * precision[t] - 1;
  }
  const all = derivativePaths(withAddedVariables(model, variables), extended, 'variance', [
    ...coefficients,
    ...own,
    ...meanParameters,
  ]).map((column) => times(column, precision));
  return {
    excess,
    tested: all.splice(0, coefficients.length),
    variance: all.splice(0, own.length),
    mean: all,
  };
}
