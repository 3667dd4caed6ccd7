// A logarithmic equation is a moving average of independent news, log h = level + Σ gₖ(zₜ₋ₖ), so
// E h^degree = exp(degree·level)·Π E exp(degree·gₖ(z)) (Nelson 1991).
import type { Moments } from '../innovations/laws.js';
import {
  decayOf,
  halfMoments,
  isBelowOne,
  lagsIn,
  type LinearForm,
  type VarianceMoment,
} from './linear-form.js';

/** Below this weight two cumulants give a factor of the product to about 1e-12. */
const faint = 1e-4;
const mostTerms = 20_000;

/** E h^degree, where the equation is linear in log h. */
export function logMoment(form: LinearForm, law: Moments, degree: number): VarianceMoment {
  const condition = decayOf(form, law);
  const none = (reason: string): VarianceMoment => ({
    exists: false,
    condition,
    value: null,
    reason,
  });
  if (!isBelowOne(condition)) return none(`its condition is ${condition.toFixed(4)}, not below 1`);
  const lags = lagsIn(form);
  const [[size], [upSquare, downSquare]] = [halfMoments(law, 1), halfMoments(law, 2)];
  const drift = lags.reduce((sum, { rise, fall }) => sum + (rise + fall) * size, form.intercept);
  let logValue = (degree * drift) / lags.reduce((rest, { memory }) => rest - memory, 1);

  const [ups, downs] = [lags.map(() => 0), lags.map(() => 0)];
  const advance = (weights: number[], impulse: number): number => {
    weights.unshift(
      weights.reduce((sum, each, lag) => sum + lags[lag].memory * each, degree * impulse),
    );
    weights.pop();
    return weights[0] ?? 0;
  };
  const isAlive = (weight: number): boolean => Math.abs(weight) > 1e-8;
  for (let k = 0; k < lags.length || ups.some(isAlive) || downs.some(isAlive); k++) {
    const [up, down] = [advance(ups, lags[k]?.rise ?? 0), advance(downs, lags[k]?.fall ?? 0)];
    if (Math.max(up, down) > 0 && Math.max(up, down) >= law.exponentialLimit) {
      return none('the tails of the innovations are too heavy for exp(|z|) to have a mean');
    }
    const mean = (up + down) * size;
    const term =
      Math.max(Math.abs(up), Math.abs(down)) < faint
        ? (up ** 2 * upSquare + down ** 2 * downSquare - mean ** 2) / 2
        : Math.log1p(law.expect((z) => Math.expm1((z > 0 ? up * z : -down * z) - mean)));
    // Next to a unit root the rest of the terms are a geometric series.
    logValue += k < mostTerms ? term : term / (1 - condition ** 2);
    if (k === mostTerms) break;
  }
  return { exists: true, condition, value: Math.exp(logValue) };
}
