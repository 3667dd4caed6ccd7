import { DataFrame } from 'danfojs-node';
import { describe, expect, it } from 'vitest';
import { estimateOf, Fit } from '../../src/estimation/fit-result.js';
import {
  acf,
  andersonDarlingTest,
  ar,
  constant,
  emTest,
  fit,
  garch,
  likelihoodRatioTest,
  meanModel,
  mixtureAR,
  simulate,
  switchingAR,
  varianceRegressorTest,
} from '../../src/index.js';

const params = { mu: 0.1, omega: 0.1, alpha1: 0.15, beta1: 0.75 };
const series = simulate(garch(), params, { length: 400, seed: 1 });
const y = [...series.values];
const monday = y.map((_, t) => Number(t % 5 === 0));
const frame = new DataFrame({ y, monday });
const fitted = fit(garch(), y);

describe('every form of data gives the same results', () => {
  const results = (data, regressor) => [
    fit(garch({ regressors: { monday: regressor } }), data).params,
    varianceRegressorTest(fitted, regressor).statistic,
    emTest(data).statistic,
  ];
  it.each([
    ['a Series', series, { ...series, values: Float64Array.from(monday) }],
    ['a Float64Array', series.values, Float64Array.from(monday)],
    ['a danfo Series', frame.column('y'), frame.column('monday')],
  ])('%s', (_, data, regressor) => expect(results(data, regressor)).toEqual(results(y, monday)));
});

it.each([
  [() => fit(garch(), frame), 'Pass one column'],
  [() => fit(garch(), Promise.resolve(y)), 'needs await'],
  [() => fit(fitted, y), 'fitted.model'],
  [() => acf(fitted), 'take its residuals'],
  [() => simulate(fitted, { innovations: 't' }), 'give it to the model'],
  [() => constant('1'), 'takes a number'],
])('a near miss is told what to pass: %#', (call, remedy) => expect(call).toThrow(remedy));

describe('nothing that a caller holds can change a model or a fit', () => {
  it.each([
    [garch, 'beta1'],
    [switchingAR, 'phi1'],
    [mixtureAR, 'weight'],
  ])('the fixed values of model %#', (family, name) => {
    const fixed = { [name]: 0.5 };
    const model = family({ fixed });
    fixed[name] = 0.7;
    expect(model.toJSON().options.fixed).toEqual({ [name]: 0.5 });
    expect(() => (model.fixed[name] = 0.7)).toThrow(TypeError);
    expect(() => (model.parameters[name].upper = 0.1)).toThrow(TypeError);
  });

  it('the data of a fit, sorted in place', () => {
    const again = fit(garch(), y);
    again.data.values.sort();
    expect(again.standardErrors()).toEqual(fitted.standardErrors());
    expect(again.toJSON()).toEqual(fitted.toJSON());
  });
});

it('a constant keeps its digits when it is made outside the function that uses it', () => {
  const pi = constant(Math.PI);
  const parameters = { share: { start: 0, units: 1 } };
  const mean = meanModel({ name: 'π', parameters, mean: ({ share }) => pi.mul(share) });
  expect(fit(mean, y).params.share * Math.PI).toBeCloseTo(fit(ar(0), y).params.mu, 12);
});

it('the Anderson–Darling test of a fit is that of its standardised residuals', () => {
  const { statistic, pValue } = andersonDarlingTest(fitted.standardizedResiduals);
  expect(andersonDarlingTest(fitted)).toMatchObject({ statistic, pValue });
  expect(andersonDarlingTest(fit(switchingAR(), y)).pValue).toBeNull();
});

it('a likelihood ratio has no p-value if a search did not converge', () => {
  const restricted = fit(garch({ mean: 'zero' }), y);
  expect(likelihoodRatioTest(restricted, fitted).pValue).toBeGreaterThan(0);
  const { pValue, notes } = likelihoodRatioTest(restricted, new Fit(estimateOf(fitted), false, []));
  expect(pValue).toBeNull();
  expect(notes[0]).toMatch('did not converge');
});
