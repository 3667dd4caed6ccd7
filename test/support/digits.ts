import { expect } from 'vitest';

/** Each expected value is matched to a relative error below 10^−digits. */
export function expectDigits(actual, expected, digits) {
  for (const [name, value] of Object.entries(expected)) {
    expect(Math.abs(actual[name] / value - 1), name).toBeLessThan(10 ** -digits);
  }
}

/** Each value, given as printed, is matched to within one unit of its last digit. */
export function expectPrinted(actual, expected) {
  for (const [name, text] of Object.entries(expected)) {
    expect(Math.abs(actual[name] - Number(text)), name).toBeLessThan(
      10 ** -text.split('.')[1].length,
    );
  }
}
