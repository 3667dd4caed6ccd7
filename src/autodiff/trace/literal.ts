import { InputError } from '../../validation/errors.js';

/**
 * The number that was written in a step, from the float32 to which tfjs has rounded it.
 * Short decimals (0.05) and short binary numbers (1/64) can be told from their rounding.
 * Any other has lost digits for good.
 */
export function recoverLiteral(rounded: number): number {
  if (!Number.isFinite(rounded)) return rounded;
  const decimal = Number(rounded.toPrecision(4));
  if (Math.fround(decimal) === rounded) return decimal;
  const [bits] = new Uint32Array(Float32Array.of(rounded).buffer);
  if (bits % 2 ** 12 === 0) return rounded;
  throw new InputError(
    `The number ${rounded.toPrecision(7)}… in a model's equation has been rounded to float32 by ` +
      "tfjs. Wrap it in volspec's constant(), as in tf.mul(constant(Math.PI), x), to keep its digits.",
  );
}
