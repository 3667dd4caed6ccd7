import { createRequire } from 'node:module';
import * as tf from '@tensorflow/tfjs';
import { describe, expect, it } from 'vitest';
import {
  ar,
  asymmetryTest,
  componentGarch,
  constant,
  egarch,
  filter,
  fit,
  garch,
  gjr,
  InputError,
  likelihoodModel,
  logReturns,
  meanModel,
  modelFromJSON,
  moments,
  persistence,
  simulate,
  sp500,
  tgarch,
  transitionTest,
  varianceModel,
} from '../../src/index.js';
import { expectExactDerivatives, families } from './support.js';

const returns = logReturns(sp500(), { scale: 100 })
  .values.subarray(0, 2500)
  .map((value, t) => (t % 3 ? value : -value));
const viaJSON = (model) => modelFromJSON(JSON.parse(JSON.stringify(model)));
const near = (record) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, expect.closeTo(value, 6)]));

const parameters = {
  omega: { start: 0.05, lower: 1e-10, units: 2 },
  alpha1: { start: 0.05, lower: 0 },
  gamma1: { start: 0.05, lower: 0 },
  beta1: { start: 0.85, lower: 0, upper: 1 },
};
const chained = {
  name: 'My GJR',
  parameters,
  remember: ({ shock, variance }) => ({
    square: shock.square(),
    downside: shock.minimum(0).square(),
    variance,
  }),
  variance: ({ omega, alpha1, gamma1, beta1 }, [last]) =>
    omega.add(alpha1.mul(last.square)).add(gamma1.mul(last.downside)).add(beta1.mul(last.variance)),
};
const functional = (ops) => ({
  ...chained,
  remember: ({ shock, variance }) => ({
    square: ops.pow(shock, 2),
    downside: ops.where(ops.less(shock, 0), ops.square(shock), 0),
    variance,
  }),
  variance: (p, past) =>
    ops.tidy(() =>
      ops.addN([
        p.omega,
        ops.mul(p.alpha1, past[0].square),
        ops.mul(p.gamma1, past[0].downside),
        ops.mul(p.beta1, past[0].variance),
      ]),
    ),
});

describe('varianceModel', () => {
  const builtIn = fit(gjr(), returns);

  it.each([
    ['chained', () => varianceModel(chained)()],
    ['functional', () => varianceModel(functional(tf))()],
    [
      'required',
      () => varianceModel(functional(createRequire(import.meta.url)('@tensorflow/tfjs')))(),
    ],
    ['saved', () => viaJSON(varianceModel(chained)())],
  ])('matches the built-in GJR when %s', (_, make) => {
    const own = fit(make(), returns);
    expect(own.logLikelihood).toBeCloseTo(builtIn.logLikelihood, 8);
    expect(own.params).toEqual(near(builtIn.params));
    for (const kind of ['sandwich', 'hessian', 'opg', 'hac']) {
      expect(own.standardErrors(kind)).toEqual(near(builtIn.standardErrors(kind)));
    }
    expect(persistence(own)).toBeCloseTo(persistence(builtIn), 6);
  });

  it('composes, simulates and is tested as the built-in one is', () => {
    const [own, theirs] = [varianceModel(chained), gjr].map((family) =>
      fit(family({ mean: ar(1), innovations: 't' }), returns),
    );
    for (const test of [transitionTest, asymmetryTest])
      expect(test(own).statistic).toBeCloseTo(test(theirs).statistic, 3);
    const [first, second] = [own, theirs].map(
      ({ model }) => simulate(model, own.params, { length: 50, seed: 1 }).values,
    );
    expect({ ...first }).toEqual(near({ ...second }));
  });

  it('keeps to a constraint, and names it', () => {
    const constraints = [{ weights: { alpha1: -1, beta1: -1 }, lower: -0.8 }];
    const { params, warnings } = fit(varianceModel({ ...chained, constraints })(), returns);
    expect(params.alpha1 + params.beta1).toBeCloseTo(0.8, 10);
    expect(warnings.join()).toMatch(/-1·alpha1 \+ -1·beta1 ≥ -0.8/);
  });

  /** A built-in equation put through the public door, without its linear form. */
  const rewritten = (model) =>
    viaJSON(varianceModel({ ...model.equation, linearForm: undefined })({ mean: 'zero' }));

  it.each([
    [gjr({ p: 2, mean: 'zero' }), { ...families.gjr[1], alpha2: 0.02, gamma2: 0.01 }],
    [tgarch({ mean: 'zero' }), families.tgarch[1]],
    [egarch({ q: 2, mean: 'zero' }), { ...families.egarch[1], beta2: -0.2 }],
    [families.aparch[0]({ mean: 'zero' }), { ...families.aparch[1], delta: 0.5 }],
    [garch({ mean: 'zero' }), { omega: 1e-14, alpha1: 0.1, beta1: 0.8 }],
  ])('finds the moments of equation %# by itself', (model, params) => {
    const [own, theirs] = [rewritten(model), model].map((each) => filter(each, params, returns));
    expect(own.logLikelihood).toBeCloseTo(theirs.logLikelihood, 8);
    const [found, known] = [own, theirs].map(moments);
    expect(found.halfLife).toBeCloseTo(known.halfLife, 8);
    expect(found.unconditionalVariance / known.unconditionalVariance).toBeCloseTo(1, 8);
    expect(found.fourthMoment.condition).toBeCloseTo(known.fourthMoment.condition, 8);
  });

  it.each([
    [families.stgarch[0](), families.stgarch[1]],
    [componentGarch(), { omega: 0.02, alpha1: 0.1, beta1: 0.6, rho: 0.98, phi: 0.04 }],
  ])('does not guess those of equation %#, but takes its linearForm', (model, params) => {
    expect(() => persistence(filter(rewritten(model), params, returns))).toThrow(/linearForm/);
    const [own, theirs] = [varianceModel(model.equation)(), model].map((each) =>
      filter(each, { mu: 0, ...params }, returns),
    );
    expect(persistence(own)).toBe(persistence(theirs));
  });

  const withSquare = (square) => ({
    remember: (now) => ({ ...chained.remember(now), square: square(now) }),
  });

  it.each([
    [
      { variance: ({ omega, alpha1 }, [last]) => omega + alpha1 * last.square },
      /function variance of 'My GJR'.*Use tfjs operations/,
    ],
    [withSquare(({ shock }) => Math.abs(shock)), /Use tfjs operations/],
    [withSquare(({ shock }) => (shock < 0 ? shock : 0)), /tf.where/],
    [withSquare(({ shock }) => (shock.less(0) ? shock.square() : 0)), /every tensor is true/],
    [withSquare(({ shock }) => shock.dataSync()[0]), /traced once/],
    [withSquare(({ shock }) => shock.mul(Math.PI)), /constant\(/],
    [withSquare(({ shock }) => shock.erf()), /'Erf'/],
    [withSquare(({ residual }) => residual.square()), /given shock and variance/],
    [withSquare(({ trend }) => trend), /'square' is undefined.*default/],
    [{ remember: ({ shock }) => shock.square() }, /bare tensor/],
    [{ variance: ({ omga }) => omga }, /Did you mean 'omega'/],
    [{ variance: (_, [last]) => last.sqare }, /Did you mean 'square'/],
    [{ variance: (_, last) => last.square }, /Choose a lag first/],
    [{ variance: (_, past) => past[1].square }, /lag 2, but lags is 1/],
    [{ variance: (_, [, second]) => second.square }, /raise lags/],
    [{ variance: () => {} }, /returns undefined/],
    [{ variance: async ({ omega }) => omega }, /async/],
    [{ variance: undefined }, /needs a function variance/],
    [{ parameters: { ...parameters, spare: { start: 1 } } }, /'spare'.*no effect/],
    [{ parameters: { omega: 0.1 } }, /start: 0.1/],
    [{ parameters: { ...parameters, beta1: { start: 2, upper: 1 } } }, /outside its bounds/],
    [{ starts: { alpha1: 0.1 } }, /must be a list/],
    [{ nests: [{ gamma1: NaN }] }, /finite number/],
  ])('explains mistake %#', (change, message) => {
    const define = () => varianceModel({ ...chained, ...change });
    expect(define).toThrow(InputError);
    expect(define).toThrow(message);
  });
});

describe('meanModel', () => {
  const inMean = meanModel({
    name: 'risk premium',
    parameters: { mu: { start: 0, units: 1 }, lambda: { start: 0 } },
    mean: ({ mu, lambda }, { variance }) => mu.add(lambda.mul(variance.sqrt())),
  });

  it('gives back the parameters of GARCH-in-mean', () => {
    const model = viaJSON(garch({ mean: inMean }));
    const truth = { mu: -0.2, lambda: 0.5, omega: 0.05, alpha1: 0.15, beta1: 0.8 };
    const sample = simulate(model, truth, { length: 8000, seed: 1 });
    expectExactDerivatives(filter(model, truth, sample.values.subarray(0, 200)));
    const fitted = fit(model, sample);
    for (const [name, error] of Object.entries(fitted.standardErrors())) {
      expect(Math.abs(fitted.params[name] - truth[name]), name).toBeLessThan(4 * error);
    }
    expect(() => fit(model, sample, { meanEstimator: 'nlls' })).toThrow(/depends on the variance/);
  });

  it('matches the built-in autoregression under OLS', () => {
    const own = meanModel({
      name: 'own AR',
      parameters: { mu: { start: 0, units: 1 }, phi1: { start: 0 } },
      lags: 1,
      linear: true,
      mean: ({ mu, phi1 }, { lags }) => tf.add(mu, tf.mul(phi1, lags[0])),
    });
    const [first, second] = [own, ar(1)].map((mean) =>
      fit(garch({ mean }), returns, { meanEstimator: 'ols' }),
    );
    expect(first.params).toEqual(near(second.params));
    expect(first.standardErrors()).toEqual(near(second.standardErrors()));
  });

  it('explains mistakes', () => {
    const definition = { name: 'Mine', parameters: { mu: { start: 0 } }, mean: ({ mu }) => mu };
    expect(() => garch({ mean: definition })).toThrow(/meanModel/);
    expect(() => meanModel({ ...definition, mean: (_, { varaince }) => varaince })).toThrow(
      /Did you mean 'variance'/,
    );
    expect(() =>
      meanModel({ ...definition, mean: ({ mu }, { lags: [last] }) => mu.add(last) }),
    ).toThrow(/raise lags/);
  });
});

describe('likelihoodModel', () => {
  const definition = {
    name: 'GARCH by hand',
    parameters: { omega: parameters.omega, alpha1: parameters.alpha1, beta1: parameters.beta1 },
    initial: (_, { variance }) => ({ square: variance, variance }),
    step({ omega, alpha1, beta1 }, last, { value }) {
      const variance = omega.add(alpha1.mul(last.square)).add(beta1.mul(last.variance));
      const logDensity = variance
        .mul(constant(2 * Math.PI))
        .log()
        .add(value.square().div(variance))
        .div(-2);
      return { state: { square: value.square(), variance }, logDensity, variance };
    },
  };

  it('matches the built-in GARCH, before and after saving', () => {
    const level = returns.reduce((sum, value) => sum + value) / returns.length;
    const centred = returns.map((value) => value - level);
    const builtIn = fit(garch({ mean: 'zero' }), centred);
    for (const model of [likelihoodModel(definition), viaJSON(likelihoodModel(definition))]) {
      const own = fit(model, centred);
      expect(own.logLikelihood).toBeCloseTo(builtIn.logLikelihood, 8);
      expect(own.standardErrors()).toEqual(near(builtIn.standardErrors()));
      expect(own.volatility.values.at(-1)).toBeCloseTo(builtIn.volatility.values.at(-1), 6);
    }
  });

  it('reads lags and regressors, and holds fixed parameters', () => {
    const regressors = { slope: returns.map((_, t) => Math.sin(t)) };
    const own = likelihoodModel({
      name: 'Regression',
      parameters: {
        phi1: { start: 0 },
        slope: { start: 0, units: 1 },
        sigma: { start: 1, lower: 0, units: 1 },
      },
      lags: 1,
      regressors,
      fixed: { sigma: 2 },
      step: ({ phi1, slope, sigma }, _, now) => ({
        logDensity: now.value
          .sub(phi1.mul(now.lags[0]))
          .sub(slope.mul(now.regressors.slope))
          .div(sigma)
          .square()
          .div(-2),
      }),
    });
    const { phi1, slope } = fit(ar(1, { intercept: false, regressors }), returns).params;
    expect(fit(viaJSON(own), returns).params).toEqual(near({ phi1, slope, sigma: 2 }));
  });

  const only = (field) => ({ step: (...given) => ({ [field]: definition.step(...given)[field] }) });

  it.each([
    [only('logDensity'), /'square' no next value/],
    [only('state'), /no logDensity/],
    [{ step: (...given) => definition.step(...given).logDensity }, /bare tensor/],
    [{ step: (_, __, value) => ({ logDensity: value.square() }) }, /Choose from: value/],
    [{ initial: undefined }, /function initial gives/],
  ])('explains mistake %#', (change, message) => {
    expect(() => likelihoodModel({ ...definition, ...change })).toThrow(message);
  });
});
