import erfc from '@stdlib/math-base-special-erfc';
import gammainc from '@stdlib/math-base-special-gammainc';
import gammaincinv from '@stdlib/math-base-special-gammaincinv';
import quantile from '@stdlib/stats-base-dists-normal-quantile';

export function normalCdf(value: number): number {
  return erfc(-value / Math.SQRT2) / 2;
}

export function normalQuantile(probability: number): number {
  return quantile(probability, 0, 1);
}

/** P(χ²(df) > value), accurate far into the tail. */
export function chiSquareTail(value: number, df: number): number {
  return value > 0 ? gammainc(value / 2, df / 2, true, true) : 1;
}

/** The value that χ²(df) exceeds with probability `level`. */
export function chiSquareCritical(level: number, df: number): number {
  return 2 * gammaincinv(level, df / 2, true);
}
