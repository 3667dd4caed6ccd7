// exp and log on two lanes, inlined, since WebAssembly has neither. Both are good to a few ulps.
import { type Code, lanes, whole } from './encoding.js';
import type { Frame } from './frame.js';

const { add, sub, mul, div, and, or, less, equal, choose } = lanes;

// log 2 in two parts, the first short enough that its multiples are exact.
const logTwoHigh = 0.6931471803691238;
const logTwoLow = 1.9082149292705877e-10;

/** Σ coefficients[k]·xᵏ by Estrin's scheme, whose products do not wait for each other. */
function polynomial({ number, keep }: Frame, x: Code, coefficients: number[]): Code {
  let terms = coefficients.map(number);
  for (let power = x; terms.length > 1; power = keep(mul(power, power))) {
    terms = terms.flatMap((term, index, all) =>
      index % 2 ? [] : [index + 1 < all.length ? add(term, mul(power, all[index + 1])) : term],
    );
  }
  return terms[0];
}

/** eˣ = 2ᵏ·eʳ, with k whole and |r| ≤ (log 2)/2. */
export function exp(frame: Frame, x: Code): Code {
  const { number, keep } = frame;
  // Adding 1.5·2⁵² rounds to a whole number, and leaves k + 1023 in the lowest bits.
  const rounder = number(1.5 * 2 ** 52 + 1023);
  const biased = keep(add(mul(x, number(Math.LOG2E)), rounder));
  const k = keep(sub(biased, rounder));
  const r = keep(sub(sub(x, mul(k, number(logTwoHigh))), mul(k, number(logTwoLow))));
  const taylor = [1];
  for (let degree = 1; degree <= 13; degree++) taylor.push(taylor[degree - 1] / degree);
  const value = mul(polynomial(frame, r, taylor), lanes.shiftLeft(biased, whole(52)));
  const capped = choose(number(Infinity), value, less(number(709), x));
  return choose(number(0), capped, less(x, number(-708)));
}

/** log x = k·log 2 + 2·atanh((m − 1)/(m + 1)), where x = 2ᵏ·m and √½ ≤ m < √2. */
export function log(frame: Frame, x: Code): Code {
  const { number, keep } = frame;
  const offset = lanes.subBits(number(1), number(Math.SQRT1_2));
  const biased = keep(lanes.shiftRight(lanes.addBits(x, offset), whole(52)));
  const k = keep(sub(or(biased, number(2 ** 52)), number(2 ** 52 + 1023)));
  const m = keep(lanes.addBits(lanes.subBits(x, lanes.shiftLeft(biased, whole(52))), number(1)));
  const s = keep(div(sub(m, number(1)), add(m, number(1))));
  const series = Array.from({ length: 11 }, (_, index) => 2 / (2 * index + 1));
  const small = add(mul(s, polynomial(frame, keep(mul(s, s)), series)), mul(k, number(logTwoLow)));
  const value = add(mul(k, number(logTwoHigh)), small);
  const isOrdinary = and(less(number(0), x), less(x, number(Infinity)));
  const atZero = choose(number(-Infinity), x, equal(x, number(0)));
  return choose(value, choose(number(NaN), atZero, less(x, number(0))), isOrdinary);
}
