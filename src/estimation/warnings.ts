import { formatNumber } from '../tables/format.js';
import { dataWarnings } from './data-warnings.js';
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
  const { flat, unsettled } = maxima.at(-1)!;
  const warnings: string[] = [];
  if (unsettled !== undefined) {
    warnings.push(
      `This is the highest maximum found, but the log-likelihood rises to ${unsettled.toFixed(3)} ` +
        'towards an edge of the model, where the search cannot converge. A simpler model may suit.',
    );
  }
  if (flat || maxima[0].flat) {
    warnings.push(
      'The Hessian is singular: the data do not identify every parameter, and those that they ' +
        'leave open have no standard error. A simpler model fits as well.',
    );
  }
  return warnings;
}

function limitWarnings({ place, params }: Estimate): string[] {
  return place.active.map(({ label, bounds }) =>
    bounds
      ? `${label} is on its ${bounds.side} bound, at ${formatNumber(params[label])}. It has no ` +
        'standard error, and those of the others are conditional on it.'
      : `The constraint ${label} is at its bound. The standard errors are conditional on it.`,
  );
}

/** What a reader should know about a fit that these searches found. */
export function warningsOf(estimate: Estimate, maxima: readonly Maximum[]): string[] {
  const { model, params } = estimate;
  return [
    ...searchWarnings(maxima),
    ...dataWarnings(estimate.series),
    ...limitWarnings(estimate),
    ...(model.warnings?.(params, (output) => estimate.paths.outputs[output]) ?? []),
  ];
}
