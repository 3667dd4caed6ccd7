import { describe, expect, it } from 'vitest';
import {
  estar,
  filter,
  fit,
  garch,
  lstar,
  modelFromJSON,
  setar,
  simulate,
} from '../../src/index.js';

const variance = { omega: 0.05, alpha1: 0.09, beta1: 0.86 };
const smooth = { mu: -0.5, phi1: 0.6, muShift: 1, phiShift1: -0.9, speed: 3, threshold: 0.2 };
const steps = { muLow: 0.5, phiLow1: -0.5, muHigh: -0.3, phiHigh1: 0.6, threshold: 0.2 };
const blend = (weight, last) => -0.5 + 0.6 * last + (1 - 0.9 * last) * weight;

describe.each([
  ['setar', setar, steps, (last, gap) => (gap > 0 ? -0.3 + 0.6 * last : 0.5 - 0.5 * last)],
  ['lstar', lstar, smooth, (last, gap) => blend(1 / (1 + Math.exp(-3 * gap)), last)],
  ['estar', estar, smooth, (last, gap) => blend(1 - Math.exp(-3 * gap ** 2), last)],
])('%s with delay 2', (_, make, meanParams, equation) => {
  const model = garch({ mean: make(1, { delay: 2 }) });
  const params = { ...meanParams, ...variance };
  const y = simulate(model, params, { length: 2500, seed: 1 }).values;

  it('follows its equation, also when built again from JSON', () => {
    const { values } = filter(modelFromJSON(model.toJSON()), params, y).conditionalMean;
    for (let t = 2; t < 50; t++)
      expect(values[t - 2]).toBeCloseTo(equation(y[t - 1], y[t - 2] - 0.2), 12);
  });

  it.each(['nlls', 'qml'])('gives back its parameters by %s, in any units', (meanEstimator) => {
    const fitted = fit(model, y, { meanEstimator });
    expect(fitted.converged).toBe(true);
    for (const [name, error] of Object.entries(fitted.standardErrors()))
      expect(Math.abs(fitted.params[name] - params[name]), name).toBeLessThan(4 * (error ?? 0.01));
    const scaled = fit(
      model,
      y.map((value) => value / 1000),
      { meanEstimator },
    );
    expect(scaled.params.threshold * 1000).toBeCloseTo(fitted.params.threshold, 3);
  });
});

it('a smooth threshold stays within the data, where its search converges', () => {
  const model = garch({ mean: lstar(1) });
  const params = { ...smooth, speed: 4, threshold: 0, ...variance };
  const y = simulate(model, params, { length: 1000, seed: [1, 95] }).values;
  const fitted = fit(model, y, { meanEstimator: 'nlls' });
  expect(fitted.converged).toBe(true);
  expect(fitted.params.threshold).toBeLessThan(Math.max(...y));
  expect(fitted.warnings.join()).toMatch('threshold is on its upper bound');
  expect(fitted.standardErrors().threshold).toBeNull();
});

describe('setar', () => {
  const y = simulate(setar(1), { ...steps, omega: 4 }, { length: 160, seed: 2 }).values;

  it('finds the best of all central thresholds', () => {
    const at = (threshold) =>
      fit(garch({ mean: setar(1), fixed: { threshold } }), y, { meanEstimator: 'ols' });
    const squares = ({ residuals }) => residuals.values.reduce((sum, x) => sum + x * x, 0);
    const best = Math.min(...[...y.toSorted().slice(10, -10)].map((value) => squares(at(value))));
    expect(squares(fit(setar(1), y))).toBeLessThan(best + 1e-6);
  });

  it('is refused by OLS while the threshold is free', () => {
    expect(() => fit(garch({ mean: setar(1) }), y, { meanEstimator: 'ols' })).toThrow(/threshold/);
  });
});
