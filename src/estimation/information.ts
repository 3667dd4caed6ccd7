import { Matrix } from 'ml-matrix';
import { derivativePaths, logLikelihoodKernel, scoreProducts } from '../autodiff/kernels.js';
import { dot, times } from '../numerics/least-squares.js';
import type { Estimate } from './estimate.js';

export const covarianceKinds = ['sandwich', 'hessian', 'opg', 'hac'] as const;

/**
 * `'sandwich'` holds whatever the law of the innovations. `'hessian'` and `'opg'` need the law to
 * be right. `'hac'` also allows for serially correlated scores.
 */
export type CovarianceKind = (typeof covarianceKinds)[number];

export function symmetricMatrix(
  size: number,
  entry: (row: number, column: number) => number,
): Matrix {
  const matrix = new Matrix(size, size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const value = entry(row, column);
      matrix.set(row, column, value).set(column, row, value);
    }
  }
  return matrix;
}

const unpack = (triangle: Float64Array, size: number): Matrix =>
  symmetricMatrix(size, (row, column) => triangle[(row * (row + 1)) / 2 + column]);

/** Minus the Hessian of the log-likelihood in the free parameters. */
export function observedInformation({ model, data, free, params }: Estimate): Matrix {
  const expansion = logLikelihoodKernel(model, data, free, 2)(free.map((name) => params[name]));
  return unpack(expansion.subarray(1 + free.length), free.length).neg();
}

/** Newey and West's (1987) long-run variance of a sum, with Bartlett weights up to `lags`. */
function longRunVariance(columns: readonly Float64Array[], lags: number): Matrix {
  const lagged = (left: Float64Array, right: Float64Array, lag: number): number =>
    dot(left.subarray(lag), right);
  return symmetricMatrix(columns.length, (row, column) => {
    const [left, right] = [columns[row], columns[column]];
    let sum = dot(left, right);
    for (let lag = 1; lag <= Math.min(lags, left.length - 1); lag++) {
      sum += (1 - lag / (lags + 1)) * (lagged(left, right, lag) + lagged(right, left, lag));
    }
    return sum;
  });
}

/** The two matrices of A⁻¹ B A⁻ᵀ, and the parameters that a first step estimated. */
export function information(
  estimate: Estimate,
  kind: CovarianceKind,
  lags: number = Math.floor(4 * (estimate.data.length / 100) ** (2 / 9)),
): { bread: Matrix; meat: Matrix; firstStep: readonly string[] } {
  const { model, data, free } = estimate;
  const firstStep = estimate.meanEstimator === 'qml' ? [] : estimate.meanParameters;
  const products = (): Matrix => unpack(scoreProducts(model, data, free), free.length);
  const bread = kind === 'opg' ? products() : observedInformation(estimate);
  const assumesLaw = kind === 'hessian' || kind === 'opg';
  if (firstStep.length === 0 && kind !== 'hac')
    return { bread, meat: assumesLaw ? bread : products(), firstStep };

  // Least squares solves Σ fₜεₜ = 0, with fₜ the gradient of the mean, in place of the mean's scores.
  // The mean's parameters come first among the free ones.
  const slopes = derivativePaths(model, data, 'mean', firstStep);
  const { mean, variance } =
    slopes.length > 0 ? estimate.paths.outputs : ({} as Record<string, Float64Array>);
  let meat: Matrix;
  if (assumesLaw) {
    // Σ hₜfₜfₜ′ for the first step, whose errors a symmetric law leaves uncorrelated with the scores.
    meat = symmetricMatrix(free.length, (row, column) => {
      if (column >= slopes.length) return bread.get(row, column);
      return row < slopes.length ? dot(times(slopes[row], variance), slopes[column]) : 0;
    });
  } else {
    const shock = mean && data.columns.value.map((value, t) => value - mean[t]);
    const scores = derivativePaths(model, data, 'logDensity', free.slice(slopes.length));
    meat = longRunVariance(
      [...slopes.map((slope) => times(slope, shock)), ...scores],
      kind === 'hac' ? lags : 0,
    );
  }
  slopes.forEach((slope, row) =>
    bread.setRow(
      row,
      free.map((_, column) => (column < slopes.length ? dot(slope, slopes[column]) : 0)),
    ),
  );
  return { bread, meat, firstStep };
}
