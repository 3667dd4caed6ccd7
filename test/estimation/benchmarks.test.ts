import { describe, expect, test } from 'vitest';
import {
  expectedDurations,
  filter,
  fit,
  garch,
  regimeProbabilities,
  switchingAR,
} from '../../src/index.js';
import { column, hasData, vixReturns } from '../support/data.js';
import { expectDigits, expectPrinted } from '../support/digits.js';

describe.skipIf(!hasData)('Fiorentini, Calzolari and Panattoni (1996)', () => {
  test('the estimates and three kinds of error have five correct digits', () => {
    const result = fit(garch(), column('dem-gbp.csv'));
    const named = ([mu, omega, alpha1, beta1]) => ({ mu, omega, alpha1, beta1 });
    expect(result.logLikelihood).toBeCloseTo(-1106.607881, 5);
    expectDigits(result.params, named([-0.00619041, 0.0107613, 0.153134, 0.805974]), 5);
    for (const [kind, errors] of Object.entries({
      hessian: [0.00846212, 0.00285271, 0.0265228, 0.0335527],
      opg: [0.00843359, 0.00132298, 0.0139737, 0.0165604],
      sandwich: [0.00918935, 0.00649319, 0.0535317, 0.0724614],
    })) {
      expectDigits(result.standardErrors(kind), named(errors), 5);
    }
  });
});

describe.skipIf(!hasData)('VIX, against an independent implementation', () => {
  const drifting = { mean: 'zero', transitions: 1, presample: 'first-square' };

  test('GARCH', () => {
    const result = fit(garch({ mean: 'zero' }), vixReturns());
    expect(result.logLikelihood).toBeCloseTo(-7845.248, 3);
    expectPrinted(result.params, { omega: '.05038', alpha1: '.13114', beta1: '.75951' });
  });

  test('one transition', () => {
    const result = fit(garch(drifting), vixReturns());
    const named = (text) =>
      Object.fromEntries(
        text
          .split(' ')
          .map((value, index) => [
            ['omega', 'alpha1', 'beta1', 'eta1', 'location1', 'shift1'][index],
            value,
          ]),
      );
    expect([result.converged, result.warnings]).toEqual([true, []]);
    expect(result.logLikelihood).toBeCloseTo(-7770.905, 3);
    expectPrinted(result.params, named('.04744 .12628 .73201 .91032 .75789 .06891'));
    expectPrinted(
      result.standardErrors('hessian'),
      named('.00514 .01085 .02171 .02230 .06942 .01801'),
    );
    expectPrinted(result.standardErrors(), named('.01004 .01959 .04029 .03972 .15930 .04200'));
  });

  test.each([
    [300, -7769.718, '.5265'],
    [1000, -7766.409, '.5282'],
  ])('with slopes up to %i a near-step fits better', (maxSlope, logLikelihood, location1) => {
    const result = fit(garch({ ...drifting, maxSlope }), vixReturns());
    expect(Math.abs(result.logLikelihood - logLikelihood)).toBeLessThan(0.002);
    expectPrinted(result.params, { location1 });
    expect(result.params.slope1).toBe(maxSlope);
    expect(result.warnings.join()).toMatch(/slope1 is on its upper bound/);
    expect(result.standardErrors().slope1).toBeNull();
  });
});

describe.skipIf(!hasData)('IBM, against an independent implementation', () => {
  const ibm = (order) => column('m-ibmspln.dat').slice(4 - order);

  test('one regime', () => {
    const result = fit(switchingAR({ regimes: 1 }), ibm(1));
    expect(result.logLikelihood).toBeCloseTo(-2935.6056, 3);
    expectPrinted(result.params, { intercept: '1.1569', phi1: '.0772', scale: '6.6985' });
  });

  test('intercept and scale switch', () => {
    const result = fit(switchingAR(), ibm(1));
    expect(result.logLikelihood).toBeCloseTo(-2879.1735, 3);
    expectPrinted(result.params, {
      p12: '.0153',
      p21: '.0519',
      intercept1: '1.2662',
      scale1: '5.1826',
      intercept2: '.7517',
      scale2: '10.3831',
      phi1: '.0810',
    });
    expect(expectedDurations(result)[1]).toBeCloseTo(1 / result.params.p21, 10);
    expect(regimeProbabilities(result)[0].values).toHaveLength(884);
  });

  test.each([
    [1, -2912.962],
    [2, -2912.825],
    [3, -2912.676],
    [4, -2911.806],
  ])('with the intercept alone, order %i finds the crash regime', (order, logLikelihood) => {
    const result = fit(switchingAR({ order, switching: ['intercept'] }), ibm(order));
    expect(Math.abs(result.logLikelihood - logLikelihood)).toBeLessThan(0.002);
  });
});

describe.skipIf(!hasData)("Stata's mswitch examples", () => {
  test.each([
    [
      'fedfunds.csv',
      0,
      ['intercept'],
      -508.63592,
      {
        p12: 1 - 0.9820939,
        p21: 0.0503587,
        intercept1: 3.70877,
        intercept2: 9.556793,
        scale: 2.107562,
      },
    ],
    [
      'fedfunds.csv',
      1,
      ['intercept', 'ar'],
      -264.71069,
      {
        p21: 1 - 0.6378175,
        p12: 0.1306295,
        intercept2: 0.724457,
        intercept1: -0.0988764,
        phi1_2: 0.7631424,
        phi1_1: 1.061174,
        scale: 0.6915759,
      },
    ],
    [
      'areturns.csv',
      1,
      ['intercept', 'scale', 'ar'],
      -745.7977,
      {
        p12: 1 - 0.7530865,
        p21: 0.6825357,
        intercept1: 0.7641424,
        intercept2: 1.972771,
        phi1_1: 0.0790744,
        phi1_2: 0.527953,
        scale1: 0.5895792,
        scale2: 1.605333,
      },
    ],
  ])('%s, order %i', (file, order, switching, logLikelihood, params) => {
    const model = switchingAR({ order, switching });
    expect(filter(model, params, column(file)).logLikelihood).toBeCloseTo(logLikelihood, 4);
    const result = fit(model, column(file));
    expect(result.logLikelihood).toBeCloseTo(logLikelihood, 4);
    expectDigits(result.params, params, 4);
  });
});
