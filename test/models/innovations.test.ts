import { describe, expect, it } from 'vitest';
import { laws, momentsOf } from '../../src/models/innovations/laws.js';
import { randomStream } from '../../src/numerics/random.js';
import { filter, garch } from '../../src/index.js';
import { estimateOf } from '../../src/estimation/fit-result.js';

/** The compiled log density of z at each point. */
function logDensities(innovations, params, points) {
  const model = garch({ mean: 'zero', innovations });
  const unit = filter(model, { omega: 1, alpha1: 0, beta1: 0, ...params }, points);
  return estimateOf(unit).paths.outputs.logDensity;
}

const cases = [
  ['normal', {}],
  ['t', { nu: 3 }],
  ['t', { nu: 12 }],
  ['t', { nu: 1e7 }],
  ['skew-t', { nu: 1e7, skew: 0.3 }],
  ['skew-t', { nu: 5, skew: -0.4 }],
  ['skew-t', { nu: 30, skew: 0.8 }],
  ['ged', { nu: 0.8 }],
  ['ged', { nu: 1.5 }],
  ['ged', { nu: 5 }],
];
const probabilities = [0.001, 0.01, 0.1, 0.3, 0.5, 0.75, 0.95, 0.999];

describe.each(cases)('%s %o', (name, params) => {
  const law = laws[name];

  it('has mass 1, mean 0 and variance 1', () => {
    const { expect: average } = momentsOf(law, params);
    [1, 0, 1].forEach((value, power) => expect(average((z) => z ** power)).toBeCloseTo(value, 4));
  });

  it('has between two quantiles the mass that its density gives', () => {
    probabilities.slice(1).forEach((upper, index) => {
      const [from, to] = [probabilities[index], upper].map((level) => law.quantile(params, level));
      const width = (to - from) / 4000;
      const points = Array.from({ length: 4000 }, (_, k) => from + (k + 0.5) * width);
      const mass = logDensities(name, params, points).reduce(
        (sum, log) => sum + Math.exp(log) * width,
        0,
      );
      expect(mass).toBeCloseTo(upper - probabilities[index], 6);
    });
  });

  it('draws below each quantile as often as it should', () => {
    const count = 40_000;
    const draws = new Float64Array(count).map(law.sampler(params, randomStream(1)));
    for (const level of probabilities) {
      const quantile = law.quantile(params, level);
      const share = draws.filter((draw) => draw < quantile).length / count;
      expect(Math.abs(share - level)).toBeLessThan(4 * Math.sqrt((level * (1 - level)) / count));
    }
  });
});

it('reduces to the laws that it nests', () => {
  const points = Array.from({ length: 13 }, (_, k) => k / 2 - 3);
  const gap = (left, right) => Math.max(...left.map((value, k) => Math.abs(value - right[k])));
  const normal = points.map((z) => -(Math.log(2 * Math.PI) + z ** 2) / 2);
  const laplace = points.map((z) => -Math.SQRT2 * Math.abs(z) - Math.LN2 / 2);
  const t3 = points.map((z) => Math.log(2 / Math.PI / (1 + z ** 2) ** 2));
  expect(gap(logDensities('normal', {}, points), normal)).toBeLessThan(1e-13);
  expect(gap(logDensities('ged', { nu: 2 }, points), normal)).toBeLessThan(1e-13);
  expect(gap(logDensities('ged', { nu: 1 }, points), laplace)).toBeLessThan(1e-13);
  expect(gap(logDensities('t', { nu: 3 }, points), t3)).toBeLessThan(1e-13);
  expect(gap(logDensities('skew-t', { nu: 3, skew: 0 }, points), t3)).toBeLessThan(1e-13);
  expect(gap(logDensities('t', { nu: 1e7 }, points), normal)).toBeLessThan(1e-6);
  // Here the constant of t changes from log Γ to its series.
  const [below, above] = [100 - 1e-11, 100].map((nu) => logDensities('t', { nu }, points));
  expect(gap(below, above)).toBeLessThan(1e-12);
});
