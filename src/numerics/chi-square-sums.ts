/**
 * P(Σ wⱼ·χ²ⱼ(df) > value), for independent terms with weights that are not negative.
 * With K the cumulant function, it is the integral of exp(K(s) − s·value)/(2πi·s) up a contour to
 * the right of 0. To the left of 0 the integral is less by 1. A parabola through a saddle point
 * keeps the relative error small far into either tail.
 */
export function weightedChiSquareTail(
  value: number,
  weights: readonly number[],
  df: number = 1,
): number {
  if (!(value > 0)) return 1;
  const total = (term: (weight: number) => number): number =>
    df * weights.reduce((sum, weight) => sum + term(weight), 0);
  const isUpper = value > total((weight) => weight);
  let [low, high] = isUpper
    ? [0, 0.5 / Math.max(...weights)]
    : [-(1 + (df * weights.length) / 2) / value, 0];
  for (let round = 0; round < 60; round++) {
    const s = (low + high) / 2;
    if (total((weight) => weight / (1 - 2 * weight * s)) - value - 1 / s > 0) high = s;
    else low = s;
  }
  const saddle = (low + high) / 2;
  const curvature = total((weight) => 2 * (weight / (1 - 2 * weight * saddle)) ** 2);
  const width = 1 / Math.sqrt(curvature + saddle ** -2);
  const [step, bend] = [0.125, 0.05];
  let integral = 0;
  for (let u = step / 2, size = Infinity; size > 1e-15 * Math.abs(integral); u += step) {
    const [x, y] = [saddle + width * bend * u * u, width * u];
    const logSize = total((w) => -Math.log((1 - 2 * w * x) ** 2 + (2 * w * y) ** 2) / 4);
    const angle = total((w) => Math.atan2(2 * w * y, 1 - 2 * w * x) / 2);
    size = (Math.exp(logSize - x * value) * Math.hypot(2 * bend * u, 1)) / Math.hypot(x, y);
    integral += size * Math.sin(angle - y * value + Math.atan2(1, 2 * bend * u) - Math.atan2(y, x));
  }
  return Math.min(1, Math.max(0, (integral * width * step) / Math.PI + Number(!isUpper)));
}
