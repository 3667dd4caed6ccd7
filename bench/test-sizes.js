// How often the tests of a fit reject a true model at 5%: node bench/test-sizes.js [replications] [design…]
import * as volspec from 'volspec';

const { aparch, ar, arma, egarch, fit, garch, gjr, lstar, monteCarlo, setar, Table } = volspec;
const [replications = 1000, ...chosen] = process.argv.slice(2);

const mean = ar(1);
const variance = { omega: 0.05, alpha1: 0.09, beta1: 0.86 };
const plain = { mu: 1, phi1: 0.1, ...variance };
const leverage = { ...plain, alpha1: 0.05, gamma1: 0.1, beta1: 0.85 };
const student = { innovations: 't', params: { nu: 10 } };
const skewed = { innovations: 'skew-t', params: { nu: 12, skew: -0.6 } };
const smooth = { mu: -0.5, phi1: 0.6, muShift: 1, phiShift1: -0.9, speed: 4, threshold: 0 };
const steps = { muLow: 0.5, phiLow1: -0.7, muHigh: 0.5, phiHigh1: 0.7, threshold: 1 };

// `truth` is the law that makes the data, where that is not the fitted one.
const designs = {
  'GARCH, OLS': { meanEstimator: 'ols' },
  'GARCH, QML': {},
  'LSTAR-GARCH, NLLS': {
    mean: lstar(1),
    params: { ...smooth, ...variance },
    meanEstimator: 'nlls',
  },
  'SETAR-GARCH, NLLS': { mean: setar(1), params: { ...steps, ...variance }, meanEstimator: 'nlls' },
  'GARCH, OLS, t(10) data': { meanEstimator: 'ols', truth: student },
  'GARCH, QML, t(10) data': { truth: student },
  'GARCH, OLS, skewed data': { meanEstimator: 'ols', truth: skewed },
  'GARCH, QML, skewed data': { truth: skewed },
  'ARMA-GARCH, NLLS, skewed data': {
    mean: arma(1, 1),
    params: { ...plain, phi1: 0.5, theta1: 0.3 },
    meanEstimator: 'nlls',
    truth: skewed,
  },
  'GJR, QML, skewed data': { family: gjr, params: leverage, truth: skewed },
  'GARCH-t': { innovations: 't', params: { ...plain, nu: 6 } },
  'GARCH-GED, OLS': { innovations: 'ged', params: { ...plain, nu: 1.3 }, meanEstimator: 'ols' },
  'GJR-skew-t': { family: gjr, innovations: 'skew-t', params: { ...leverage, nu: 8, skew: -0.3 } },
  'EGARCH, QML': {
    family: egarch,
    params: { ...plain, omega: 0, alpha1: 0.2, gamma1: -0.08, beta1: 0.95 },
  },
  'APARCH, QML': { family: aparch, params: { ...plain, gamma1: 0.4, delta: 1.4 } },
};

const tests = {
  T_A: volspec.asymmetryTest,
  T_N: volspec.nonlinearityTest,
  'T_N general': (fitted) => volspec.nonlinearityTest(fitted, { form: 'general' }),
  Order: volspec.garchOrderTest,
  Transition: volspec.transitionTest,
  Mean: volspec.meanTest,
  'Ljung–Box': volspec.ljungBoxTest,
  ARCH: volspec.archTest,
  'Li–Mak': volspec.liMakTest,
  Nyblom: volspec.nyblomTest,
};

const rows = [];
for (const [name, design] of Object.entries(designs)) {
  if (chosen.length > 0 && !chosen.some((part) => name.includes(part))) continue;
  const { family = garch, innovations, params = plain, meanEstimator, truth } = design;
  const options = { mean: design.mean ?? mean, innovations };
  const model = family(options);
  const result = await monteCarlo({
    model: family({ ...options, innovations: truth?.innovations ?? innovations }),
    params: { ...params, ...truth?.params },
    length: 1000,
    replications: Number(replications),
    workers: 1,
    progress: false,
    statistics(series) {
      const fitted = fit(model, series, { meanEstimator, start: params });
      return Object.fromEntries(Object.entries(tests).map(([key, test]) => [key, test(fitted)]));
    },
  });
  const rates = Object.keys(tests).map((test) => 100 * result.rejectionRate(test).rate);
  rows.push([name, ...rates, result.failures.length]);
  console.error(name, ...rates.map((rate) => rate.toFixed(1)), result.failures.length);
}
const columns = ['Design', ...Object.keys(tests).map((label) => ({ label, digits: 1 })), 'Failed'];
console.log(new Table({ columns, rows }).toMarkdown());
