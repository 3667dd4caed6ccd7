import * as tf from '@tensorflow/tfjs';
import { describe, expect, it } from 'vitest';
import { estimateOf } from '../../src/estimation/fit-result.js';
import { ar, arma, filter, fit, modelFromJSON, simulate, switchingAR } from '../../src/index.js';
import { eagerLogDensities, expectExactDerivatives, families, lawParams, mean } from './support.js';

const largestGap = (left, right) =>
  Math.max(...Array.from(left, (value, t) => Math.abs(value - right[t])));

function expectEagerAgreement(filtered) {
  const eager = eagerLogDensities(filtered);
  expect(tf.getBackend()).toBe('cpu');
  expect(largestGap(eager, estimateOf(filtered).paths.outputs.logDensity)).toBeLessThan(5e-5);
}

describe.each(Object.keys(families))('%s', (name) => {
  const [family, dynamics] = families[name];

  it.each(Object.keys(lawParams))('with %s innovations', (innovations) => {
    const model = family({ innovations });
    const truth = { mu: 0.1, ...dynamics, ...lawParams[innovations] };
    const sample = simulate(model, truth, { length: 6000, seed: 1 }).values;

    // Real returns hold exact zeros, and so here do the data.
    expectExactDerivatives(filter(model, truth, sample.slice(0, 150).fill(0, 20, 22)));
    expectEagerAgreement(filter(model, truth, sample.subarray(0, 15)));

    const fitted = fit(model, sample);
    const errors = fitted.standardErrors();
    expect(fitted.converged).toBe(true);
    expect(fitted.logLikelihood).toBeGreaterThan(filter(model, truth, sample).logLikelihood);
    for (const [parameter, value] of Object.entries(truth)) {
      expect(Math.abs(fitted.params[parameter] - value), parameter).toBeLessThan(
        4 * errors[parameter],
      );
    }
  });

  it('composes with a mean, a regressor, a transition and a fixed parameter', () => {
    const load = Array.from({ length: 3000 }, (_, t) => Number(t % 5 === 0));
    const options = { mean: ar(1), regressors: { load }, transitions: 1, fixed: { slope1: 20 } };
    const model = family(options);
    const extras = {
      mu: 0.1,
      phi1: 0.3,
      load: 0.3,
      shift1: 2 * Math.max(dynamics.omega, 0.05),
      location1: 0.6,
    };
    const truth = { ...dynamics, ...extras };
    const sample = simulate(model, truth, { length: 3000, seed: 2 });
    const fitted = fit(model, sample);
    const errors = fitted.standardErrors();
    expect([fitted.converged, fitted.params.slope1, errors.slope1]).toEqual([true, 20, null]);
    expect(fitted.logLikelihood).toBeGreaterThan(filter(model, truth, sample).logLikelihood);
    for (const [parameter, value] of Object.entries(extras)) {
      expect(Math.abs(fitted.params[parameter] - value), parameter).toBeLessThan(
        4 * errors[parameter],
      );
    }

    const again = simulate(fitted, { innovations: fitted.standardizedResiduals });
    expect(largestGap(again.values, sample.values)).toBeLessThan(1e-9);
    const revived = modelFromJSON(JSON.parse(JSON.stringify(model)));
    expect(filter(revived, fitted.params, sample).logLikelihood).toBe(fitted.logLikelihood);
  });
});

describe('the equations, written out', () => {
  const shocks = simulate(families.garch[0]({ mean: 'zero' }), families.garch[1], {
    length: 60,
    seed: 3,
  }).values;
  const params = {
    omega: 0.1,
    alpha1: 0.1,
    alpha2: 0.05,
    gamma1: 0.12,
    gamma2: -0.03,
    beta1: 0.5,
    beta2: 0.2,
  };
  const logistic = (x) => 1 / (1 + Math.exp(-x));
  // The power of σ (0 for log h), the term of one shock, and any further parameters.
  const equations = {
    gjr: [2, (e, alpha, gamma) => (alpha + gamma * (e < 0)) * e ** 2],
    tgarch: [1, (e, alpha, gamma) => (alpha + gamma * (e < 0)) * Math.abs(e)],
    aparch: [1.3, (e, alpha, gamma) => alpha * (Math.abs(e) - gamma * e) ** 1.3, { delta: 1.3 }],
    stgarch: [
      2,
      (e, alpha, gamma) => (alpha + gamma * (logistic(2 * e) - 0.5)) * e ** 2,
      { steepness: 2 },
    ],
    egarch: [
      0,
      (e, alpha, gamma, h) =>
        (alpha * Math.abs(e) + gamma * e) / Math.sqrt(h) - alpha * Math.sqrt(2 / Math.PI),
    ],
  };

  it.each(Object.keys(equations))('%s(2,2)', (name) => {
    const [power, news, extra] = equations[name];
    const before = mean(shocks.map((shock) => shock ** 2));
    const variances = [];
    const lagged = (t, lag) => {
      const [alpha, gamma, beta] = ['alpha', 'gamma', 'beta'].map((stem) => params[stem + lag]);
      const variance = variances[t - lag] ?? before;
      const term = (shock) => news(shock, alpha, gamma, variance);
      const memory = beta * (power ? variance ** (power / 2) : Math.log(variance));
      return memory + (t >= lag ? term(shocks[t - lag]) : mean(shocks.map(term)));
    };
    for (const t of shocks.keys()) {
      const x = params.omega + lagged(t, 1) + lagged(t, 2);
      variances.push(power ? x ** (2 / power) : Math.exp(x));
    }
    const model = families[name][0]({ p: 2, q: 2, mean: 'zero' });
    const filtered = filter(model, { ...params, ...extra }, shocks);
    expect(largestGap(filtered.conditionalVariance.values, variances)).toBeLessThan(1e-12);
  });

  it('has exact derivatives through an ARMA mean, higher orders and a transition', () => {
    const model = families.gjr[0]({ p: 2, q: 2, mean: arma(1, 1), transitions: 1 });
    const more = { mu: 0.1, phi1: 0.4, theta1: -0.2, shift1: 0.1, slope1: 9, location1: 0.4 };
    const filtered = filter(model, { ...params, ...more }, shocks);
    expectExactDerivatives(filtered);
    expectEagerAgreement(filtered);
  });

  it('has finite derivatives where a shock is exactly zero', () => {
    const model = families.aparch[0]({ mean: 'zero', innovations: 'ged' });
    const values = { ...families.aparch[1], delta: 0.8, nu: 0.9 };
    expectExactDerivatives(filter(model, values, shocks.with(5, 0).with(0, 0)));
  });
});

it('runs the switching model alike when compiled and on tfjs itself', () => {
  const model = switchingAR();
  const params = {
    intercept1: 1,
    intercept2: -1,
    phi1: 0.3,
    scale1: 1,
    scale2: 3,
    p12: 0.1,
    p21: 0.3,
  };
  const filtered = filter(model, params, simulate(model, params, { length: 60, seed: 4 }));
  expectEagerAgreement(filtered);
  expectExactDerivatives(filtered);
});
