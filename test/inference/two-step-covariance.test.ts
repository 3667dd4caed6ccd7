// Section 2.1 of Halunga and Orme gives the covariance of the mean's estimates in closed form.
import { inverse, Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { filter, fit, garch, lstar, simulate } from '../../src/index.js';
import { arGarch, plain, variance } from './support.js';

const smooth = { mu: -0.5, phi1: 0.6, muShift: 1, phiShift1: -0.9, speed: 2, threshold: 0 };

it.each([
  ['ols', arGarch, plain],
  ['nlls', garch({ mean: lstar(1) }), { ...smooth, ...variance }],
])('after %s it is (F′F)⁻¹ F′DF (F′F)⁻¹, with D of ε² or of h', (meanEstimator, model, truth) => {
  const y = simulate(model, truth, { length: 2000, seed: 1 });
  const fitted = fit(model, y, { meanEstimator, start: truth });
  const { params } = fitted;
  const names = Object.keys(model.mean.parameters);
  const meanAt = (name, move) =>
    filter(model, { ...params, [name]: params[name] + move }, y).conditionalMean.values;
  const slopes = new Matrix(
    names.map((name) => {
      const [up, down] = [meanAt(name, 1e-5), meanAt(name, -1e-5)];
      return Array.from(up, (value, t) => (value - down[t]) / 2e-5);
    }),
  );
  const influence = inverse(slopes.mmul(slopes.transpose())).mmul(slopes);
  const weights = {
    sandwich: fitted.residuals.values.map((shock) => shock * shock),
    hessian: fitted.conditionalVariance.values,
  };
  for (const [kind, diagonal] of Object.entries(weights)) {
    const covariance = influence
      .clone()
      .mulRowVector([...diagonal])
      .mmul(influence.transpose());
    const errors = fitted.standardErrors(kind);
    names.forEach((name, k) => expect(errors[name] ** 2 / covariance.get(k, k)).toBeCloseTo(1, 5));
  }
});
