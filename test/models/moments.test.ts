import { describe, expect, it } from 'vitest';
import {
  aparch,
  ar,
  compareFits,
  egarch,
  filter,
  fit,
  fourthMoment,
  garch,
  gjr,
  halfLife,
  logReturns,
  moments,
  newsImpact,
  newsImpactChart,
  persistence,
  simulate,
  sp500,
  switchingAR,
  tgarch,
  unconditionalVariance,
  unconditionalVariancePath,
} from '../../src/index.js';
import { families, mean } from './support.js';

const returns = logReturns(sp500(), { scale: 100 });
const at = (family, params, options = {}) =>
  filter(family({ mean: 'zero', ...options }), params, returns);
const plain = { omega: 0.1, alpha1: 0.1, beta1: 0.8 };

describe('closed forms', () => {
  it("gives Bollerslev's moments of GARCH(1,1)", () => {
    for (const [options, law, kappa] of [
      [{}, {}, 3],
      [{ innovations: 't' }, { nu: 7 }, 5],
      [{ innovations: 'ged' }, { nu: 1 }, 6],
    ]) {
      const fitted = at(garch, { ...plain, ...law }, options);
      const condition = 0.81 + (kappa - 1) * 0.01;
      expect(persistence(fitted)).toBeCloseTo(0.9, 14);
      expect(0.9 ** halfLife(fitted)).toBeCloseTo(0.5, 12);
      expect(unconditionalVariance(fitted)).toBeCloseTo(1, 12);
      expect(fourthMoment(fitted).condition).toBeCloseTo(condition, 10);
      expect(fourthMoment(fitted).kurtosis).toBeCloseTo((kappa * 0.19) / (1 - condition), 8);
    }
  });

  it('gives the lognormal moments of EGARCH without a size effect, up to a unit root', () => {
    for (const [gamma1, beta1] of [
      [-0.2, 0.9],
      [-1e-4, 1 - 1e-8],
    ]) {
      const fitted = at(egarch, { omega: 0, alpha1: 0, gamma1, beta1 });
      const spread = gamma1 ** 2 / (1 - beta1 ** 2);
      expect(unconditionalVariance(fitted)).toBeCloseTo(Math.exp(spread / 2), 6);
      expect(fourthMoment(fitted).kurtosis).toBeCloseTo(3 * Math.exp(spread), 6);
    }
  });

  it('takes the half-life of higher orders from the largest root', () => {
    const fitted = at(garch, { omega: 0.1, alpha1: 0.1, beta1: 0.3, beta2: 0.45 }, { q: 2 });
    expect(persistence(fitted)).toBeCloseTo(0.85, 14);
    // λ² = 0.4λ + 0.45 has the roots 0.9 and −0.5.
    expect(0.9 ** halfLife(fitted)).toBeCloseTo(0.5, 12);
  });

  it('agrees where APARCH is threshold GARCH, and next to it by simulation', () => {
    const exact = at(tgarch, { omega: 0.1, alpha1: 0.06, gamma1: 0.08, beta1: 0.85 });
    const params = { omega: 0.1, alpha1: 0.1, gamma1: 0.4, beta1: 0.85 };
    expect(fourthMoment(at(aparch, { ...params, delta: 1 })).kurtosis).toBeCloseTo(
      fourthMoment(exact).kurtosis,
      9,
    );
    const near = moments(at(aparch, { ...params, delta: 1 + 1e-9 }));
    expect(near.unconditionalVariance / unconditionalVariance(exact)).toBeCloseTo(1, 2);
    expect(near.fourthMoment.condition).toBeCloseTo(fourthMoment(exact).condition, 6);
    expect(near.notes.join()).toMatch(/simulated/);
  });
});

describe('a long simulation', () => {
  /** Within four standard errors, as a hundred batches give them, and those small. */
  function expectMean(values, expected) {
    const size = values.length / 100;
    const batches = Array.from({ length: 100 }, (_, k) =>
      mean(values.subarray(k * size, (k + 1) * size)),
    );
    const overall = mean(batches);
    const error = Math.sqrt(mean(batches.map((batch) => (batch - overall) ** 2)) / 99);
    expect(error / expected).toBeLessThan(0.1);
    expect(Math.abs(overall - expected)).toBeLessThan(4 * error);
  }

  const second = { alpha2: 0.04, gamma2: 0.02, beta1: 0.4, beta2: 0.3 };
  const skewed = [{ innovations: 'skew-t' }, { nu: 20, skew: -0.4 }];
  it.each([
    ...Object.keys(families).map((name) => [name, {}, {}]),
    ...['gjr', 'tgarch', 'egarch', 'aparch'].map((name) => [name, { p: 2, q: 2 }, second]),
    ...['gjr', 'tgarch', 'stgarch'].map((name) => [name, ...skewed]),
    ['egarch', { innovations: 'ged' }, { nu: 1.5 }],
  ])('has the variance and kurtosis of %s %o', (name, options, extra) => {
    const [family, dynamics] = families[name];
    const params = { ...dynamics, ...(name === 'arch' && { alpha1: 0.2 }), ...extra };
    const fitted = at(family, params, options);
    const { values } = simulate(fitted.model, params, { length: 400_000, seed: 5 });
    const squares = values.map((value) => value * value);
    expectMean(squares, unconditionalVariance(fitted));
    const { exists, kurtosis } = fourthMoment(fitted);
    expect(exists).toBe(true);
    expect(kurtosis === null).toBe(['aparch', 'stgarch'].includes(name));
    if (kurtosis === null) return;
    expectMean(
      squares.map((square) => square * square),
      kurtosis * unconditionalVariance(fitted) ** 2,
    );
  });
});

describe('a moment that does not exist', () => {
  it.each([
    [
      garch,
      { ...plain, beta1: 0.9 },
      {},
      /no half-life.*no unconditional variance.*no fourth moment/,
      false,
    ],
    [
      garch,
      { ...plain, alpha1: 0.3, beta1: 0.65 },
      {},
      /^There is no fourth moment: its condition is 1.0825/,
      true,
    ],
    [garch, { ...plain, nu: 3.5 }, { innovations: 't' }, /innovations have none/, true],
    [
      egarch,
      { ...families.egarch[1], nu: 8 },
      { innovations: 't' },
      /no unconditional variance: the tails/,
      false,
    ],
    [aparch, { ...plain, gamma1: 0, delta: 4, nu: 3 }, { innovations: 't' }, /no half-life/, false],
  ])('is named, case %#', (family, params, options, words, hasVariance) => {
    const fitted = at(family, params, options);
    const summary = moments(fitted);
    expect(summary.notes.join(' ')).toMatch(words);
    expect(String(summary)).not.toMatch(/NaN|Infinity/);
    expect(JSON.parse(JSON.stringify(summary))).toEqual({ ...summary });
    expect(fourthMoment(fitted)).toMatchObject({ exists: false, kurtosis: null });
    expect(unconditionalVariance(fitted) === Infinity).toBe(!hasVariance);
    if (!hasVariance)
      expect(() => unconditionalVariancePath(fitted)).toThrow(/no unconditional variance/);
  });

  it('is warned of in the fit', () => {
    expect(at(garch, { ...plain, beta1: 0.9 }).warnings.join()).toMatch(/persistence is 1.0000/);
    expect(at(garch, plain).warnings).toEqual([]);
  });

  it('is refused where there is no variance equation', () => {
    expect(() => persistence(fit(switchingAR({ regimes: 1 }), returns))).toThrow(
      /variance equation/,
    );
    expect(() => halfLife(garch())).toThrow(/halfLife takes the result of fit/);
  });
});

describe('the path of the unconditional variance', () => {
  it.each(['garch', 'tgarch', 'egarch'])('of %s is the level at each intercept', (name) => {
    const [family, params] = families[name];
    const drift = { shift1: 0.15, slope1: 8, location1: 0.4 };
    const path = unconditionalVariancePath(at(family, { ...params, ...drift }, { transitions: 1 }));
    expect(path.dates).toEqual(returns.dates);
    for (const t of [0, 2000, 5103]) {
      const omega = params.omega + 0.15 / (1 + Math.exp(-8 * ((t + 1) / 5104 - 0.4)));
      expect(path.values[t]).toBeCloseTo(
        unconditionalVariance(at(family, { ...params, omega })),
        9,
      );
    }
  });
});

describe('news impact', () => {
  const shocks = [-2, 0, 1];

  it('follows the equation', () => {
    const curve = (family, params, options) =>
      newsImpact(at(family, params, options), { shocks, variance: 2 }).variances;
    const near = (values) => values.map((value) => expect.closeTo(value, 12));
    expect(curve(gjr, { ...plain, gamma1: 0.05 })).toEqual(near([2.3, 1.7, 1.8]));
    expect(curve(garch, { ...plain, alpha2: 0.05 }, { p: 2 })).toEqual(near([2.2, 1.8, 1.9]));
    const logs = shocks.map(
      (e) =>
        0.1 +
        0.1 * (Math.abs(e) / Math.SQRT2 - Math.sqrt(2 / Math.PI)) -
        (0.2 * e) / Math.SQRT2 +
        0.8 * Math.LN2,
    );
    expect(curve(egarch, { ...plain, gamma1: -0.2 })).toEqual(near(logs.map(Math.exp)));
  });

  it('is drawn for several fits', async () => {
    const svg = await newsImpactChart({
      Even: at(garch, plain),
      Uneven: at(gjr, { ...plain, gamma1: 0.05 }),
    }).toSVG();
    expect(svg).toMatch(/>Even<.*>Uneven</s);
  });
});

describe('compareFits', () => {
  it('sets estimates, errors and likelihoods side by side', () => {
    const fits = [fit(garch(), returns), fit(gjr({ innovations: 't' }), returns)];
    const { columns, rows, notes } = compareFits(fits, { errors: 'hessian' });
    const line = (label) => rows.findIndex(([first]) => first === label);
    expect(columns.map(({ label }) => label)).toEqual([
      'Parameter',
      'GARCH(1,1), normal',
      'GJR-GARCH(1,1), Student t',
    ]);
    expect(rows[line('gamma1')]).toEqual(['gamma1', '', fits[1].params.gamma1]);
    expect(line('gamma1')).toBeLessThan(line('beta1'));
    expect(Number(rows[line('beta1') + 1][1].slice(1, -1))).toBeCloseTo(
      fits[0].standardErrors('hessian').beta1,
      6,
    );
    expect(rows[line('BIC')].slice(1)).toEqual(fits.map(({ bic }) => bic));
    expect(rows[line('Persistence')].slice(1)).toEqual(fits.map(persistence));
    expect(notes.join()).not.toMatch(/same observations/);
  });

  it('warns when the samples differ, and refuses what is not a fit', () => {
    const lagged = fit(switchingAR({ regimes: 1 }), returns);
    expect(compareFits({ A: fit(garch(), returns), B: lagged }).notes.join()).toMatch(
      /same observations/,
    );
    expect(compareFits([fit(ar(1), returns), lagged]).notes.join()).not.toMatch(
      /same observations/,
    );
    expect(() => compareFits([])).toThrow(/takes fits/);
    expect(() => compareFits([garch()])).toThrow(/takes the result of fit/);
    expect(() => compareFits(lagged, lagged)).toThrow(/as in \[first, second\]/);
  });
});
