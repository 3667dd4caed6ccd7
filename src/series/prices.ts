/**
 * Whether a series looks like a price or another level, and not like returns.
 *
 * Prices keep to one side of zero and stay near their last value. The second trait is measured by
 * von Neumann's ratio, the sum of squared changes over the sum of squared deviations. It is
 * 2(1 − ρ₁): near 2 for returns, absolute and gross ones too, and of the order 1/n for a random
 * walk. Neither trait depends on the units.
 */
export function looksLikePrices(values: ArrayLike<number>): boolean {
  const count = values.length;
  // A rare zero or negative price is a misprint, or oil in April 2020, and no sign of returns.
  let allowance = Math.floor(count / 100);
  let sum = 0;
  for (let index = 0; index < count; index++) {
    if (values[index] <= 0 && allowance-- === 0) return false;
    sum += values[index];
  }
  const mean = sum / count;
  let deviations = 0;
  let changes = 0;
  let previous = NaN;
  for (let index = 0; index < count; index++) {
    const value = values[index] / mean;
    if (value <= 0) continue;
    deviations += (value - 1) ** 2;
    if (previous > 0) changes += (value - previous) ** 2;
    previous = value;
  }
  // ρ₁ above 0.75, or less in a short sample, where even a random walk shows little more.
  return changes < Math.min(0.5 + 12 / count, 1.2) * deviations;
}
