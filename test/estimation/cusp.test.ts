import { expect, test } from 'vitest';
import { aparch, fit, garch, simulate } from '../../src/index.js';

const common = { mu: 0.05, omega: 0.05, alpha1: 0.08, beta1: 0.87 };

test.each([
  ['GED', garch({ innovations: 'ged' }), { ...common, nu: 0.9 }],
  ['APARCH', aparch(), { ...common, gamma1: 0.4, delta: 0.7 }],
])(
  'the error of the mean matches its spread under %s, whose likelihood has cusps',
  (_, model, truth) => {
    const fits = Array.from({ length: 40 }, (_, seed) =>
      fit(model, simulate(model, truth, { length: 1000, seed }), { start: truth }),
    );
    const errors = fits.map((each) => each.standardErrors().mu);
    const spread = Math.hypot(...fits.map(({ params }) => params.mu - truth.mu)) / Math.sqrt(40);
    expect(errors).not.toContain(null);
    expect(Math.min(...errors)).toBeGreaterThan(spread / 3);
    expect(Math.max(...errors)).toBeLessThan(spread * 3);
    expect(fits.map(String).join()).toMatch(/expected curvature/);
  },
);

test('a smooth likelihood keeps its own Hessian', () => {
  const fitted = fit(garch(), simulate(garch(), common, { length: 3000, seed: 1 }));
  expect(String(fitted)).not.toMatch(/expected curvature/);
});
