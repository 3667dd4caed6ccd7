import type { Scalar, Scalars } from '../../autodiff/recursion.js';
import type { Random } from '../../numerics/random.js';
import type { Numbers } from '../../numerics/records.js';
import type { Parameters } from '../parameters.js';

/** The distribution of the innovation z = ε/√h, which has mean 0 and variance 1. */
export interface Law {
  readonly name: string;
  readonly parameters: Parameters;
  /** Values of its parameters at which it becomes a simpler law. */
  readonly nests: readonly Numbers[];
  /** The log density of a shock with the given variance. */
  logDensity(params: Scalars, shock: Scalar, variance: Scalar): Scalar;
  sampler(params: Numbers, random: Random): () => number;
  quantile(params: Numbers, probability: number): number;
  /** E|z|ᵏ is finite for k below this. */
  momentLimit(params: Numbers): number;
  /** E exp(a|z|) is finite for a below this. */
  exponentialLimit(params: Numbers): number;
  isSymmetric(params: Numbers): boolean;
}
