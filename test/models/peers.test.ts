// Published and recorded estimates. The scripts that record them are bench/peers/accuracy.*.
import { describe, expect, it } from 'vitest';
import { aparch, ar, arch, fit, garch, gjr, tgarch } from '../../src/index.js';
import { column, hasData } from '../support/data.js';
import { mean } from './support.js';

function expectNear(actual, expected, tolerance) {
  for (const [name, value] of Object.entries(expected)) {
    expect(Math.abs(actual[name] - value), name).toBeLessThanOrEqual(tolerance(name, value));
  }
}

/** The Gaussian APARCH likelihood as fGarch starts it: the first σ^δ are ω + (Σα + Σβ)·mean(ε²). */
function fGarchLikelihood(returns, { mu, omega, delta = 2, gamma1 = 0, ...rest }) {
  const [alphas, betas] = ['alpha', 'beta'].map((stem) =>
    Object.entries(rest).flatMap(([name, value]) => (name.startsWith(stem) ? [value] : [])),
  );
  const shocks = returns.map((value) => value - mu);
  const total = (terms) => terms.reduce((sum, term) => sum + term, 0);
  const first = omega + total([...alphas, ...betas]) * mean(shocks.map((shock) => shock ** 2));
  const news = shocks.map((shock) => (Math.abs(shock) - gamma1 * shock) ** delta);
  const powers = new Array(Math.max(alphas.length, betas.length)).fill(first);
  for (let t = powers.length; t < shocks.length; t++) {
    const lagged = (weights, terms) =>
      total(weights.map((weight, lag) => weight * terms[t - 1 - lag]));
    powers.push(omega + lagged(alphas, news) + lagged(betas, powers));
  }
  const variances = powers.map((power) => power ** (2 / delta));
  return -total(variances.map((h, t) => Math.log(2 * Math.PI * h) + shocks[t] ** 2 / h)) / 2;
}

describe.skipIf(!hasData)("Laurent's APARCH benchmark", () => {
  it('gives the estimates and Hessian errors', () => {
    const fitted = fit(aparch(), column('nikkei.csv'));
    const estimates = {
      mu: 0.04016,
      omega: 0.04028,
      alpha1: 0.15189,
      gamma1: 0.46892,
      beta1: 0.84713,
      delta: 1.33403,
    };
    const errors = {
      omega: 0.00558,
      alpha1: 0.01188,
      gamma1: 0.04969,
      beta1: 0.01096,
      delta: 0.13814,
    };
    expectNear(fitted.params, estimates, (_, value) => 1e-4 * value);
    expectNear(fitted.standardErrors('hessian'), errors, (_, value) => 3e-4 * value);
    // |ε|^δ has unbounded curvature at 0, so this error turns on the shock that lies nearest to 0.
    expect(fitted.standardErrors('hessian').mu / 0.01408).toBeCloseTo(1, 1);
  });
});

describe.skipIf(!hasData)('gretl 2022c on DEM/GBP', () => {
  it.each([
    [
      garch(),
      -1106.607881,
      [-0.006190408, 0.0107614, 0.1531341, 0.8059737],
      [0.009189354, 0.006493186, 0.0535317, 0.07246145],
    ],
    [
      arch({ p: 3 }),
      -1148.313291,
      [-0.00998275, 0.1028159, 0.2723246, 0.1774507, 0.1229972],
      [0.009585197, 0.01074959, 0.05695689, 0.04776956, 0.03181143],
    ],
    [
      garch({ q: 2 }),
      -1103.976091,
      [-0.00498369, 0.01122619, 0.1684195, 0.4896459, 0.2976855],
      [0.009259292, 0.006452925, 0.05238915, 0.1571164, 0.1734044],
    ],
    [
      garch({ mean: ar(1) }),
      -1104.745441,
      [-0.006120699, 0.05149342, 0.01121559, 0.157356, 0.7998558],
      [0.008973644, 0.02784207, 0.006218537, 0.05072059, 0.06784803],
    ],
  ])('agrees on model %#', (model, logLikelihood, estimates, errors) => {
    const fitted = fit(model, column('dem-gbp.csv'));
    const named = (values) =>
      Object.fromEntries(fitted.estimated.map((name, k) => [name, values[k]]));
    expect(fitted.logLikelihood).toBeCloseTo(logLikelihood, 5);
    expectNear(fitted.params, named(estimates), (name) => 0.002 * named(errors)[name]);
    expectNear(fitted.standardErrors(), named(errors), (_, value) => 1e-3 * value);
  });
});

describe.skipIf(!hasData)('fGarch 4022.89', () => {
  const hansen = (xi) => (xi ** 2 - 1) / (xi ** 2 + 1);

  it.each([
    [
      'normal',
      'dem-gbp.csv',
      -1106.607881,
      { mu: -0.006190415, omega: 0.01076139, alpha1: 0.1531339, beta1: 0.8059738 },
    ],
    [
      't',
      'nikkei.csv',
      -6427.884664,
      { mu: 0.06907532, omega: 0.01823449, alpha1: 0.1170274, beta1: 0.8816541, nu: 5.764988 },
    ],
    [
      'skew-t',
      'nikkei.csv',
      -6424.567416,
      {
        mu: 0.05657579,
        omega: 0.01835224,
        alpha1: 0.1165715,
        beta1: 0.8810941,
        skew: hansen(0.9452371),
        nu: 5.863204,
      },
    ],
    [
      'ged',
      'dem-gbp.csv',
      -1002.670239,
      { mu: 0.001692728, omega: 0.004478831, alpha1: 0.130834, beta1: 0.8592876, nu: 1.149397 },
    ],
  ])('agrees on GARCH(1,1) with %s innovations', (innovations, file, logLikelihood, estimates) => {
    const fitted = fit(garch({ innovations }), column(file));
    expect(fitted.logLikelihood).toBeCloseTo(logLikelihood, 5);
    expectNear(fitted.params, estimates, () => 1e-5);
  });

  /** fGarch's α(|ε| − γε)^δ as our (α + γ·1[ε < 0])|ε|^δ. */
  const threshold = ({ delta, alpha1, gamma1, ...rest }) => ({
    ...rest,
    alpha1: alpha1 * (1 - gamma1) ** delta,
    gamma1: alpha1 * ((1 + gamma1) ** delta - (1 - gamma1) ** delta),
  });
  const same = (estimates) => estimates;

  it.each([
    [
      arch({ p: 3 }),
      'dem-gbp.csv',
      -1148.710653,
      same,
      { mu: -0.01003773, omega: 0.102952, alpha1: 0.270862, alpha2: 0.1771201, alpha3: 0.1233685 },
    ],
    [
      garch({ q: 2 }),
      'dem-gbp.csv',
      -1104.352137,
      same,
      {
        mu: -0.005041347,
        omega: 0.01125227,
        alpha1: 0.1682169,
        beta1: 0.4898876,
        beta2: 0.2974265,
      },
    ],
    [
      gjr(),
      'nikkei.csv',
      -6557.427655,
      threshold,
      {
        mu: 0.04501061,
        omega: 0.03505521,
        alpha1: 0.1424234,
        gamma1: 0.3717202,
        beta1: 0.834515,
        delta: 2,
      },
    ],
    [
      tgarch(),
      'nikkei.csv',
      -6555.821799,
      threshold,
      {
        mu: 0.03492677,
        omega: 0.04398394,
        alpha1: 0.1507029,
        gamma1: 0.532145,
        beta1: 0.851421,
        delta: 1,
      },
    ],
    [
      aparch(),
      'nikkei.csv',
      -6550.882645,
      same,
      {
        mu: 0.04030287,
        omega: 0.0402177,
        alpha1: 0.1517572,
        gamma1: 0.4679112,
        beta1: 0.8470389,
        delta: 1.342407,
      },
    ],
  ])(
    'differs on model %# by its first variances alone',
    (model, file, logLikelihood, convert, estimates) => {
      expect(fGarchLikelihood(column(file), estimates)).toBeCloseTo(logLikelihood, 4);
      const fitted = fit(model, column(file));
      const errors = fitted.standardErrors();
      expectNear(fitted.params, convert(estimates), (name) => 0.07 * errors[name]);
    },
  );

  it('differs on an AR(1) mean by keeping the first observation, with a shock of zero', () => {
    const [mu, phi1, variance] = [
      -0.006097084,
      0.05137789,
      { omega: 0.01118916, alpha1: 0.1574032, beta1: 0.7999517 },
    ];
    const returns = column('dem-gbp.csv');
    const shocks = returns.map((value, t) => (t > 0 ? value - mu - phi1 * returns[t - 1] : 0));
    expect(fGarchLikelihood(shocks, { mu: 0, ...variance })).toBeCloseTo(-1104.524094, 4);
    const fitted = fit(garch({ mean: ar(1) }), returns);
    expectNear(
      fitted.params,
      { mu, phi1, ...variance },
      (name) => 0.01 * fitted.standardErrors()[name],
    );
  });
});
