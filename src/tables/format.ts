/** How a number is written. */
export interface NumberFormat {
  /** Decimals. Without it, a number keeps about five significant digits. */
  readonly digits?: number;
  /** `'p-value'` writes 0.0312 or <0.0001; `'percent'` writes the fraction 0.052 as 5.2%. */
  readonly format?: 'p-value' | 'percent';
}

const significantDigits = 5;

/**
 * A number for reading: with `digits` decimals, or else with about five significant digits.
 * Whole numbers stay whole, and very small or large ones take an exponent. No locale is involved.
 */
export function formatNumber(value: number, digits?: number): string {
  if (!Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  if (digits !== undefined && size < 1e15) return value.toFixed(digits).replace(/^-(?=[0.]*$)/, '');
  if (Number.isInteger(value) && size < 1e15) return String(value);
  if (size < 1e-4 || size >= 1e9) {
    return value.toExponential(significantDigits - 1).replace(/\.?0*e\+?/, 'e');
  }
  return size >= 10 ** significantDigits - 0.5
    ? value.toFixed(0)
    : value.toPrecision(significantDigits);
}

/** A number in the format of its column or cell. */
export function applyFormat(value: number, { digits, format }: NumberFormat): string {
  if (!Number.isFinite(value)) return String(value);
  if (format === 'percent') return `${formatNumber(100 * value, digits ?? 1)}%`;
  if (format !== 'p-value') return formatNumber(value, digits);
  const decimals = digits ?? 4;
  const smallest = 10 ** -decimals;
  return value < smallest ? `<${smallest.toFixed(decimals)}` : value.toFixed(decimals);
}

/** A share as it is spoken of: 0.975 is 97.5%. */
export const percent = (share: number): string => `${Number((100 * share).toPrecision(10))}%`;
