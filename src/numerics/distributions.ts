import { weightedChiSquareTail } from './chi-square-sums.js';
import {
  erfc,
  gaussianQuantile,
  incompleteGamma,
  inverseIncompleteGamma,
  logGamma,
} from './special.js';

export function normalCdf(value: number): number {
  return erfc(-value / Math.SQRT2) / 2;
}

export function normalQuantile(probability: number): number {
  return gaussianQuantile(probability, 0, 1);
}

/** P(χ²(df) > value), accurate far into the tail. */
export function chiSquareTail(value: number, df: number): number {
  // Near the centre, stdlib is out by 2% at 2000 degrees of freedom.
  if (df > 500) return weightedChiSquareTail(value, [1], df);
  return value > 0 ? incompleteGamma(value / 2, df / 2, true, true) : 1;
}

/** The value that χ²(df) exceeds with probability `level`. */
export function chiSquareCritical(level: number, df: number): number {
  return 2 * inverseIncompleteGamma(level, df / 2, true);
}

/** P(χ²(df, λ) > value), as a Poisson mixture of central tails. */
export function noncentralChiSquareTail(value: number, df: number, noncentrality: number): number {
  const rate = noncentrality / 2;
  if (rate === 0) return chiSquareTail(value, df);
  if (Math.sqrt(noncentrality) > Math.sqrt(value) + 9) return 1;
  let tail = 0;
  for (let count = 0; count < rate + 12 * Math.sqrt(rate) + 30; count++) {
    const weight = Math.exp(count * Math.log(rate) - rate - logGamma(count + 1));
    tail += weight * chiSquareTail(value, df + 2 * count);
  }
  return Math.min(1, tail);
}
