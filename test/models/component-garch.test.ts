import { describe, expect, it } from 'vitest';
import { estimateOf } from '../../src/estimation/fit-result.js';
import {
  componentGarch,
  filter,
  fit,
  fourthMoment,
  garch,
  halfLife,
  logReturns,
  modelFromJSON,
  persistence,
  simulate,
  sp500,
  unconditionalVariance,
} from '../../src/index.js';
import { expectDerivatives } from '../support/derivatives.js';

const model = componentGarch();
const truth = { mu: 0.05, omega: 0.02, alpha1: 0.1, beta1: 0.6, rho: 0.98, phi: 0.04 };
const short = simulate(model, truth, { length: 300, seed: 1 });
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

describe('component GARCH', () => {
  it('follows the two equations of Engle and Lee', () => {
    const { mu, omega, alpha1, beta1, rho, phi } = truth;
    const squares = short.values.map((value) => (value - mu) ** 2);
    let [square, variance, trend] = new Array(3).fill(mean(squares));
    filter(model, truth, short).conditionalVariance.values.forEach((actual, t) => {
      const next = omega + rho * trend + phi * (square - variance);
      variance = next + alpha1 * (square - trend) + beta1 * (variance - trend);
      [square, trend] = [squares[t], next];
      expect(actual).toBeCloseTo(variance, 12);
    });
  });

  it('has exact derivatives', () => {
    expectDerivatives(model, estimateOf(filter(model, truth, short)).data, Object.keys(truth));
  });

  it('gives back the parameters and moments of a long sample', () => {
    const long = simulate(model, truth, { length: 200_000, seed: 2 });
    const fitted = fit(model, long.values.subarray(0, 30_000));
    const errors = fitted.standardErrors();
    for (const name of Object.keys(truth)) {
      expect(Math.abs(fitted.params[name] - truth[name]), name).toBeLessThan(4 * errors[name]);
    }
    const exact = filter(model, truth, long);
    const [second, fourth] = [2, 4].map((k) => mean(exact.residuals.values.map((e) => e ** k)));
    expect(persistence(exact)).toBe(0.98);
    expect(halfLife(exact)).toBeCloseTo(Math.log(0.5) / Math.log(0.98), 8);
    expect(unconditionalVariance(exact)).toBeCloseTo(0.02 / (1 - 0.98), 10);
    expect(second).toBeCloseTo(1, 1);
    expect(fourth / second ** 2 / fourthMoment(exact).kurtosis).toBeCloseTo(1, 1);
  });

  it('never fits worse than GARCH', () => {
    const returns = logReturns(sp500(), { scale: 100 }).values;
    for (const sample of [returns, returns.subarray(0, 500), returns.subarray(1000, 1800), short]) {
      const fitted = fit(model, sample);
      expect(fitted.converged).toBe(true);
      expect(fitted.logLikelihood).toBeGreaterThan(fit(garch(), sample).logLikelihood - 1e-6);
    }
  });

  it('composes and is saved like any family', () => {
    const composed = componentGarch({ innovations: 't', transitions: 1 });
    const params = { ...truth, nu: 8, shift1: 0.02, slope1: 10, location1: 0.5 };
    const revived = modelFromJSON(JSON.parse(JSON.stringify(composed)));
    expect(filter(revived, params, short).logLikelihood).toBe(
      filter(composed, params, short).logLikelihood,
    );
    expect(() => componentGarch({ p: 2 })).toThrow(/no option 'p'/);
  });

  it('reaches workers by its export alone', async () => {
    const built = await import('../../dist/index.js');
    const [here, there] = await Promise.all(
      [1, 2].map((workers) =>
        built.backtest(built.componentGarch(), short.values, {
          window: 290,
          refitEvery: 5,
          workers,
        }),
      ),
    );
    expect(there.variance.values).toEqual(here.variance.values);
  });
});
