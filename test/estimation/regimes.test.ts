import { expect, test } from 'vitest';
import { estimateOf } from '../../src/estimation/fit-result.js';
import {
  filter,
  fit,
  mixtureAR,
  regimeProbabilities,
  simulate,
  switchingAR,
  transitionMatrix,
} from '../../src/index.js';
import { expectDerivatives } from '../support/derivatives.js';

const model = switchingAR({ order: 1, regimes: 3 });
const params = {
  ...{
    intercept1: 0.5,
    intercept2: 0,
    intercept3: -2,
    phi1: 0.3,
    scale1: 0.5,
    scale2: 1.5,
    scale3: 4,
  },
  ...{ p12: 0.03, p13: 0.01, p21: 0.04, p23: 0.02, p31: 0.02, p32: 0.08 },
};

test('the filter and the smoother agree with a sum over every path of regimes', () => {
  const y = simulate(model, params, { length: 11, seed: 3 }).values;
  const result = filter(model, params, y);
  const chain = transitionMatrix(result);
  let law = [1, 0, 0];
  for (let step = 0; step < 5000; step++) {
    law = law.map((_, to) => law.reduce((sum, share, from) => sum + share * chain[from][to], 0));
  }
  const density = (t, regime) => {
    const scale = params[`scale${regime + 1}`];
    const z = (y[t] - params[`intercept${regime + 1}`] - params.phi1 * y[t - 1]) / scale;
    return Math.exp((-z * z) / 2) / (scale * Math.sqrt(2 * Math.PI));
  };
  let [total, secondAtFour] = [0, 0];
  for (let code = 0; code < 3 ** 10; code++) {
    const path = [...code.toString(3).padStart(10, '0')].map(Number);
    const weight = path.reduce(
      (product, regime, t) =>
        product * (t === 0 ? law : chain[path[t - 1]])[regime] * density(t + 1, regime),
      1,
    );
    total += weight;
    if (path[4] === 1) secondAtFour += weight;
  }
  expect(result.logLikelihood).toBeCloseTo(Math.log(total), 10);
  expect(regimeProbabilities(result)[1].values[4]).toBeCloseTo(secondAtFour / total, 10);
});

test('derivatives match finite differences', () => {
  const { data } = estimateOf(
    filter(model, params, simulate(model, params, { length: 300, seed: 1 })),
  );
  expectDerivatives(model, data, Object.keys(params));
});

test('the filter does not underflow at a move of 1000 standard deviations', () => {
  const y = simulate(model, params, { length: 200, seed: 1 }).values.with(100, 4000);
  const result = filter(model, params, y);
  expect(result.logLikelihood).toBeLessThan(-5e5);
  expect(regimeProbabilities(result)[2].values[99]).toBeCloseTo(1, 12);
});

test('three regimes are recovered, in the order of their scales', () => {
  const result = fit(model, simulate(model, params, { length: 4000, seed: 1 }));
  const errors = result.standardErrors();
  expect(result.converged).toBe(true);
  for (const [name, value] of Object.entries(params)) {
    expect(Math.abs(result.params[name] - value) / errors[name], name).toBeLessThan(4);
  }
});

test('a mixture has the probabilities of a chain with no memory', () => {
  const common = { intercept1: 0.2, intercept2: -1, scale1: 1, scale2: 2, phi1: 0.3 };
  const data = simulate(mixtureAR(), { ...common, weight: 0.3 }, { length: 40, seed: 1 });
  const mixture = filter(mixtureAR(), { ...common, weight: 0.3 }, data);
  const chain = filter(switchingAR(), { ...common, p12: 0.3, p21: 0.7 }, data);
  for (const kind of ['smoothed', 'filtered', 'predicted']) {
    const [own, other] = [mixture, chain].map((each) => regimeProbabilities(each, kind)[1].values);
    own.forEach((share, t) => expect(share).toBeCloseTo(other[t], 12));
  }
});

test('a regime that cannot be left is refused, with the reason', () => {
  const data = simulate(model, params, { length: 100, seed: 1 });
  expect(() => fit(switchingAR({ fixed: { p21: 0 } }), data)).toThrow('out of regime 2');
});
