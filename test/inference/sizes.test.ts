import { describe, expect, it } from 'vitest';
import * as volspec from '../../src/index.js';
import { arGarch, expectRates, plain, rejectionRates, variance } from './support.js';

const { ar, asymmetryTest, fit, garch, gjr, localPower, lstar, nonlinearityTest, simulate } =
  volspec;

const replications = 300;
const length = 1000;

describe('at a nominal 5%', () => {
  const smooth = { mu: -0.5, phi1: 0.6, muShift: 1, phiShift1: -0.9, speed: 4, threshold: 0 };
  it.each([
    ['ols', arGarch, plain],
    ['nlls', garch({ mean: lstar(1) }), { ...smooth, ...variance }],
    ['qml', arGarch, plain],
  ])('T_A and T_N hold their size after %s', (meanEstimator, model, params) => {
    const rates = rejectionRates(replications, (seed) => {
      const data = simulate(model, params, { length, seed });
      const fitted = fit(model, data, { meanEstimator, start: params });
      return { asymmetry: asymmetryTest(fitted), nonlinearity: nonlinearityTest(fitted) };
    });
    expectRates(rates, replications);
  });

  it('the general form and the tests of the mean hold theirs for GJR with skewed t innovations', () => {
    const model = gjr({ mean: ar(1), innovations: 'skew-t' });
    const params = { ...plain, alpha1: 0.05, gamma1: 0.1, beta1: 0.85, nu: 8, skew: -0.3 };
    const rates = rejectionRates(200, (seed) => {
      const fitted = fit(model, simulate(model, params, { length, seed }), { start: params });
      return {
        asymmetry: asymmetryTest(fitted),
        nonlinearity: nonlinearityTest(fitted),
        ljungBox: volspec.ljungBoxTest(fitted, { lags: 3 }),
        mean: volspec.meanTest(fitted),
      };
    });
    expectRates(rates, 200);
  });
});

describe('local power', () => {
  it('is the level for a term that the estimated mean absorbs', () => {
    const data = simulate(arGarch, plain, { length, seed: 1 }).values;
    const omitted = data.slice(0, -1).map((lagged) => 0.3 + 0.2 * lagged);
    for (const meanEstimator of ['ols', 'qml'])
      expect(localPower(fit(arGarch, data, { meanEstimator }), omitted).power).toBeCloseTo(0.05, 9);
  });

  it('predicts how often a wrong mean makes the tests reject', () => {
    // The variance is higher in the second half, and the mean in the first. OLS absorbs half of that.
    const halves = (count) => {
      const early = Array.from({ length: count }, (_, t) => Number(t < count / 2));
      const regressors = { late: early.map((value) => 1 - value) };
      const truth = garch({ mean: ar(0, { regressors: { early } }), regressors });
      return { early, truth, model: garch({ regressors }) };
    };
    const start = { mu: 0, omega: 0.5, alpha1: 0.4, beta1: 0.1, late: 8 };
    const options = { meanEstimator: 'ols', start };
    const [long, short, shift] = [halves(50_000), halves(3000), 0.2];
    const underNull = simulate(long.model, start, { length: 50_000, seed: 1 });
    const omitted = long.early.map((value) => shift * value);
    const { power } = localPower(fit(long.model, underNull, options), omitted, { length: 3000 });
    const rates = rejectionRates(replications, (seed) => {
      const data = simulate(short.truth, { ...start, early: shift }, { length: 3000, seed });
      return { asymmetry: asymmetryTest(fit(short.model, data, options)) };
    });
    expect(power).toBeGreaterThan(0.15);
    expectRates(rates, replications, power);
  });
});
