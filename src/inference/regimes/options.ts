import { InputError, quote } from '../../validation/errors.js';

/** The set J, rising and without repeats. */
export function checkWeights(weights: unknown): number[] {
  const isWeight = (weight: unknown): boolean =>
    typeof weight === 'number' && weight >= 1e-6 && weight <= 0.5;
  if (Array.isArray(weights) && weights.length > 0 && Array.from(weights).every(isWeight)) {
    return [...new Set<number>(weights)].sort((left, right) => left - right);
  }
  throw new InputError(
    `weights must list numbers from 1e-6 to 0.5, such as [0.1, 0.3, 0.5], but is ${quote(weights)}. ` +
      'A weight α and 1 − α give the same mixture, so use the smaller.',
  );
}

export function checkPenalty(penalty: unknown, name: string = 'weightPenalty'): number {
  if (typeof penalty === 'number' && penalty >= 0 && penalty < Infinity) return penalty;
  throw new InputError(`${name} must be a finite number of at least 0, but is ${quote(penalty)}.`);
}
