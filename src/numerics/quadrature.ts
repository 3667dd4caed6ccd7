/**
 * Nodes and weights for integrals over the real line, by the double-exponential rule on each
 * half. It copes with a kink at zero and with tails that fall like a power.
 */
export function realLineRule(): { nodes: Float64Array; weights: Float64Array } {
  const spacing = 1 / 64;
  const grid = Array.from({ length: 9 * 64 + 1 }, (_, index) => index * spacing - 4);
  const half = grid.map((t) => Math.exp((Math.PI / 2) * Math.sinh(t)));
  const weights = grid.map((t, index) => spacing * (Math.PI / 2) * Math.cosh(t) * half[index]);
  return {
    nodes: Float64Array.from([...half.map((node) => -node), ...half]),
    weights: Float64Array.from([...weights, ...weights]),
  };
}
