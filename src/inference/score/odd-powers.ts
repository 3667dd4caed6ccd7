// To first order, a smooth transition in the last shock adds ε and ε³ to the variance equation.
import { tf } from '../../autodiff/tfjs.js';
import { InputError, quote } from '../../validation/errors.js';
import type { LabelledVariables } from './variables.js';

export interface PowersOption {
  /** The powers of the last shock to test: `[1]`, `[3]` or, by default, `[1, 3]`. */
  readonly powers?: readonly (1 | 3)[];
}

export function readPowers({ powers = [1, 3] }: PowersOption): (1 | 3)[] {
  const chosen = ([1, 3] as const).filter(
    (power) => Array.isArray(powers) && powers.includes(power),
  );
  if (chosen.length > 0 && chosen.length === powers.length) return chosen;
  throw new InputError(`powers must be [1], [3] or [1, 3], but is ${quote(powers)}.`);
}

export function oddPowers(powers: readonly (1 | 3)[]): LabelledVariables {
  return {
    structure: `shock powers ${powers}`,
    count: powers.length,
    labels: powers.map((power) => (power === 1 ? 'the last shock' : 'the cube of the last shock')),
    lags: 1,
    define: ({ shocks: [shock] }) =>
      powers.map((power) => (power === 1 ? shock : tf.mul(shock, shock.square()))),
  };
}
