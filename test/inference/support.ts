import { expect } from 'vitest';
import { ar, garch, simulate } from '../../src/index.js';

export const variance = { omega: 0.05, alpha1: 0.09, beta1: 0.86 };
export const plain = { mu: 1, phi1: 0.1, ...variance };
export const arGarch = garch({ mean: ar(1) });

export const draw = (seed, length = 1000) => simulate(arGarch, plain, { length, seed }).values;

/** How often each test rejects at 5%, among the seeds on which it has a p-value. */
export function rejectionRates(replications, tests) {
  const results = Array.from({ length: replications }, (_, seed) => tests(seed));
  return Object.fromEntries(
    Object.keys(results[0]).map((name) => {
      const pValues = results.map((each) => each[name].pValue).filter((p) => p !== null);
      expect(pValues.length, name).toBeGreaterThan(0.95 * replications);
      return [name, pValues.filter((p) => p < 0.05).length / pValues.length];
    }),
  );
}

/** Each rate lies within three Monte Carlo errors of `target`. */
export function expectRates(rates, replications, target = 0.05) {
  const reach = 3 * Math.sqrt((target * (1 - target)) / replications);
  for (const [name, rate] of Object.entries(rates))
    expect(Math.abs(rate - target), `${name}: ${rate}`).toBeLessThan(reach);
}
