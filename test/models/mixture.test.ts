import { describe, expect, it } from 'vitest';
import {
  filter,
  fit,
  garch,
  mixtureAR,
  modelFromJSON,
  simulate,
  switchingAR,
} from '../../src/index.js';
import { estimateOf } from '../../src/estimation/fit-result.js';
import { column, hasData } from '../support/data.js';
import { expectDerivatives } from '../support/derivatives.js';

const params = { intercept1: 1, intercept2: -2, phi1: 0.4, scale1: 1, scale2: 2.5, weight: 0.25 };
const y = Array.from(simulate(mixtureAR(), params, { length: 400, seed: 1 }).values);
const oneRegime = switchingAR({ regimes: 1 });

const density = (value, scale) =>
  Math.exp(-((value / scale) ** 2) / 2) / (scale * Math.sqrt(2 * Math.PI));

describe('the likelihood', () => {
  const byHand = y.slice(1).reduce((sum, value, t) => {
    const level = value - 0.4 * y[t];
    return sum + Math.log(0.75 * density(level - 1, 1) + 0.25 * density(level + 2, 2.5));
  }, 0);

  it('is equation 4, and that of a chain with no memory', () => {
    expect(filter(mixtureAR(), params, y).logLikelihood).toBeCloseTo(byHand, 9);
    const { weight, ...rest } = params;
    const chain = { ...rest, p12: weight, p21: 1 - weight };
    expect(filter(switchingAR(), chain, y).logLikelihood).toBeCloseTo(byHand, 9);
  });

  it('includes the scale penalty, and says how much it is', () => {
    const { scale } = fit(oneRegime, y).params;
    const term = (own) => -0.5 * ((scale / own) ** 2 + Math.log((own / scale) ** 2) - 1);
    const penalty = term(1) + term(2.5);
    const penalised = filter(mixtureAR({ penalizeScale: true }), params, y);
    expect(penalised.logLikelihood).toBeCloseTo(byHand + penalty, 6);
    expect(penalised.warnings.join()).toContain(penalty.toFixed(3));
  });

  it('stays finite where both densities underflow', () => {
    const last = filter(mixtureAR(), params, [...y, 1e4]).logLikelihood - byHand;
    const z = (1e4 - 0.4 * y.at(-1) + 2) / 2.5;
    expect(last / (Math.log(0.25 * density(0, 2.5)) - z ** 2 / 2)).toBeCloseTo(1, 12);
  });

  it.each([false, true])('has exact derivatives, with penalizeScale %s', (penalizeScale) => {
    const model = mixtureAR({ penalizeScale });
    expectDerivatives(model, estimateOf(filter(model, params, y)).data, Object.keys(params));
  });
});

describe('the fit', () => {
  it('recovers the parameters of a long simulation', () => {
    const fitted = fit(mixtureAR(), simulate(mixtureAR(), params, { length: 20_000, seed: 2 }));
    const errors = fitted.standardErrors();
    for (const [name, value] of Object.entries(params)) {
      expect(Math.abs(fitted.params[name] - value), name).toBeLessThan(4 * errors[name]);
    }
  });

  const noise = (seed) =>
    simulate(oneRegime, { intercept: 0, phi1: 0.5, scale: 1 }, { length: 201, seed });
  const fatTails = (seed) => {
    const truth = { mu: 0, omega: 0.1, alpha1: 0.1, beta1: 0.85, nu: 3 };
    return simulate(garch({ innovations: 't' }), truth, { length: 100, seed });
  };

  it.each([
    {},
    { fixed: { weight: 0.1 } },
    { fixed: { weight: 0.5 } },
    { fixed: { weight: 0.9 } },
    { penalizeScale: true },
    { switching: ['intercept'], order: 0 },
    { switching: ['scale'], order: 2 },
    { fixed: { phi1: 0.2, scale2: 0.6 } },
  ])('reaches what random starts reach, with %j', (options) => {
    const model = mixtureAR(options);
    const gaps = Array.from({ length: 12 }, (_, seed) => {
      const series = seed < 9 ? noise(seed) : fatTails(seed);
      const fitted = fit(model, series);
      expect(fitted.converged).toBe(true);
      return fit(model, series, { starts: 40 }).logLikelihood - fitted.logLikelihood;
    });
    expect(Math.max(...gaps)).toBeLessThan(0.02);
  });

  it.each([
    ['rounded values', (value) => Math.round(value), { penalizeScale: true }, 0.5],
    [
      'two far clusters',
      (value, t) => value + 50 * (Math.sin(t * t) > 0),
      { switching: ['intercept'] },
      0.1,
    ],
  ])('reaches what random starts reach on %s', (_, change, options, weight) => {
    const model = mixtureAR({ ...options, fixed: { weight } });
    const white = { intercept: 0, phi1: 0, scale: 1 };
    const series = simulate(oneRegime, white, { length: 300, seed: 4 }).values.map(change);
    const many = fit(model, series, { starts: 40 });
    expect(fit(model, series).logLikelihood).toBeCloseTo(many.logLikelihood, 3);
  });

  it('is rebuilt from its JSON', () => {
    const model = mixtureAR({ order: 2, penalizeScale: true, fixed: { weight: 0.3 } });
    expect(fit(modelFromJSON(model.toJSON()), y).params).toEqual(fit(model, y).params);
  });

  it('refuses options that contradict the model', () => {
    expect(() => mixtureAR({ penalizeScale: true, minScale: 0.1 })).toThrow(/not both/);
    expect(() => mixtureAR({ switching: ['ar'] })).toThrow(/intercept, scale/);
    expect(() => fit(mixtureAR({ fixed: { weight: 1.5 } }), y)).toThrow(/weight/);
  });
});

describe.skipIf(!hasData)('IBM', () => {
  it('gives the marginal mixture of an independent implementation', () => {
    const model = mixtureAR({ order: 0, penalizeScale: true, fixed: { weight: 0.3 } });
    const found = fit(model, column('m-ibmspln.dat')).params;
    const expected = { intercept1: 1.367, intercept2: 0.942, scale1: 4.797, scale2: 9.871 };
    for (const name in expected) expect(found[name]).toBeCloseTo(expected[name], 3);
  });
});
