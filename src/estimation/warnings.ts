import { looksLikePrices } from '../series/prices.js';
import { formatNumber } from '../tables/format.js';
import { quote } from '../validation/errors.js';
import type { Estimate } from './estimate.js';
import type { Maximum } from './search/search.js';

const failures = {
  stalled: 'no step improves on these estimates, yet gradient and curvature do not show a maximum',
  unfinished: 'the likelihood was still rising when the iterations ran out',
};

function searchWarnings(maxima: readonly Maximum[]): string[] {
  const failed = maxima.find(({ status }) => status !== 'converged');
  if (failed) {
    return [
      `The search did not converge: ${failures[failed.status as keyof typeof failures]}. ` +
        'Do not rely on the estimates. Try a simpler model, a longer series or { starts: 50 }.',
    ];
  }
  if (!maxima.some(({ flat }) => flat)) return [];
  return [
    'The Hessian is singular: the data do not identify every parameter, and those that they ' +
      'leave open have no standard error. A simpler model fits as well.',
  ];
}

function limitWarnings({ place, params }: Estimate): string[] {
  return place.active.map(({ label, bounds }) =>
    bounds
      ? `${label} is on its ${bounds.side} bound, at ${formatNumber(params[label])}. It has no ` +
        'standard error, and those of the others are conditional on it.'
      : `The constraint ${label} is at its bound. The standard errors are conditional on it.`,
  );
}

function dataWarnings({ series, data }: Estimate): string[] {
  const { value } = data.columns;
  let zeros = 0;
  for (let t = 0; t < value.length; t++) if (value[t] === 0) zeros++;
  const warnings: string[] = [];
  if (looksLikePrices(series.values)) {
    warnings.push(
      `The values of ${quote(series.name)} look like prices, not returns. If they are, fit logReturns(prices).`,
    );
  }
  if (zeros > 0.25 * value.length) {
    warnings.push(
      `${Math.round((100 * zeros) / value.length)}% of the observations are exactly zero, which no ` +
        'continuous law describes. Use a lower frequency, or drop the days without trading.',
    );
  }
  return warnings;
}

/** What a reader should know about a fit that these searches found. */
export function warningsOf(estimate: Estimate, maxima: readonly Maximum[]): string[] {
  const { model, params } = estimate;
  return [
    ...searchWarnings(maxima),
    ...dataWarnings(estimate),
    ...limitWarnings(estimate),
    ...(model.warnings?.(params, (output) => estimate.paths.outputs[output]) ?? []),
  ];
}
