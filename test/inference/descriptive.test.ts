import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  acf,
  andersonDarlingTest,
  InputError,
  kernelDensity,
  pacf,
  summarize,
} from '../../src/index.js';

// The expected values are those of SciPy and statsmodels on this made-up series.
const times = Array.from({ length: 60 }, (_, index) => index + 1);
const x = times.map((t) => Math.sin(t * t) + Math.cos(t / 3) ** 3 + Math.exp(Math.sin(1.7 * t)));
const near = (values) => values.map((value) => expect.closeTo(value, 9));

describe('summarize', () => {
  it('agrees with SciPy and statsmodels', () => {
    const s = summarize(x);
    expect([s.mean, s.standardDeviation, s.median, s.skewness, s.kurtosis]).toEqual(
      near([1.2769204268, 1.3194308006, 1.3410955217, -0.0147053491, 2.6327465949]),
    );
    expect([s.bowleySkewness, s.moorsKurtosis]).toEqual(near([-0.2240224782, 0.2747786408]));
  });

  it('finds the same shape in any units', () => {
    fc.assert(
      fc.property(fc.integer({ min: -200, max: 200 }), (power) => {
        const scaled = summarize(x.map((value) => (value + 100) * 10 ** power));
        expect(scaled.kurtosis).toBeCloseTo(summarize(x).kurtosis, 9);
      }),
      { seed: 1 },
    );
  });

  it('has no quantile measures when most values are equal', () => {
    expect(summarize([0, 0, 0, 0, 0, 0, 0, 1]).bowleySkewness).toBeNull();
  });
});

it('acf and pacf agree with statsmodels', () => {
  expect(acf(x, { lags: 3 }).values).toEqual(near([1, 0.0617341545, -0.1304603003, 0.2012460567]));
  expect(pacf(x, { lags: 4 }).values).toEqual(
    near([1, 0.0617341545, -0.1347850863, 0.2236052384, 0.3580907387]),
  );
  expect(acf(x, { squared: true }).values).toEqual(acf(x.map((value) => value * value)).values);
});

it('kernelDensity agrees with SciPy', () => {
  expect(kernelDensity(x, { bandwidth: 0.5, points: 5 }).density).toEqual(
    near([0.0003136133, 0.1165287062, 0.3166285319, 0.0662826773, 0.0001516874]),
  );
});

describe('andersonDarlingTest', () => {
  it.each([
    [x, 0.2830930668, 0.622501595],
    [x.map((value) => Math.sqrt(value + 3)), 0.5713134268, 0.1324740835],
    [times.map((t) => Math.sin(t * t)), 1.5346870548, 0.0005325371],
  ])('agrees with statsmodels (%#)', (data, statistic, pValue) => {
    const test = andersonDarlingTest(data);
    expect([test.statistic, test.pValue]).toEqual(near([statistic, pValue]));
  });

  it('agrees with SciPy on an outlier of 55 standard deviations', () => {
    const test = andersonDarlingTest(
      Array.from({ length: 3000 }, (_, t) => (t ? Math.sin(t + 1) : 1e4)),
    );
    expect(test.statistic).toBeCloseTo(1148.0140081, 6);
    expect(test.pValue).toBeLessThan(1e-20);
  });
});

it.each([summarize, acf, pacf, kernelDensity, andersonDarlingTest])(
  '%o refuses bad data',
  (describeData) => {
    for (const data of [[], [1], times.map(() => 2), [...x, NaN], 'prices.csv']) {
      expect(() => describeData(data)).toThrow(InputError);
    }
  },
);
