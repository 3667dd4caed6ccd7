// What a fitted switching model or mixture says about its regimes.
import { chainMatrix } from '../models/switching/chain.js';
import { MixtureModel } from '../models/switching/mixture-model.js';
import { SwitchingModel } from '../models/switching/switching-model.js';
import { oneTo } from '../numerics/records.js';
import { makeSeries, type Series } from '../series/series.js';
import { InputError } from '../validation/errors.js';
import { checkChoice } from '../validation/options.js';
import { estimateOf, type Fit } from './fit-result.js';

function chainOf(fit: Fit, owner: string): number[][] {
  const { model, params } = estimateOf(fit, owner);
  if (model instanceof SwitchingModel) return chainMatrix(params, model.regimes);
  // A mixture is a chain with no memory.
  if (model instanceof MixtureModel) return oneTo(2).map(() => [1 - params.weight, params.weight]);
  throw new InputError(
    `${owner} needs a fit of switchingAR or mixtureAR, but ${model.name} has no regimes.`,
  );
}

/** Row i gives the probabilities of tomorrow's regime when today's is i + 1. */
export function transitionMatrix(fit: Fit): number[][] {
  return chainOf(fit, 'transitionMatrix');
}

/** The mean length of a stay in each regime, 1/(1 − pᵢᵢ), in observations. */
export function expectedDurations(fit: Fit): number[] {
  return chainOf(fit, 'expectedDurations').map((row, regime) => 1 / (1 - row[regime]));
}

/** Kim's (1994) backward pass: sₜ(i) = fₜ(i) Σⱼ pᵢⱼ sₜ₊₁(j) / predictedₜ₊₁(j). */
function smooth(
  chain: number[][],
  filtered: Float64Array[],
  predicted: Float64Array[],
): Float64Array[] {
  const smoothed = filtered.map((path) => path.slice());
  for (let t = smoothed[0].length - 2; t >= 0; t--) {
    const ratios = smoothed.map((path, to) =>
      path[t + 1] > 0 ? path[t + 1] / predicted[to][t + 1] : 0,
    );
    const weights = chain.map(
      (row, from) => filtered[from][t] * row.reduce((sum, move, to) => sum + move * ratios[to], 0),
    );
    const total = weights.reduce((sum, weight) => sum + weight);
    weights.forEach((weight, from) => (smoothed[from][t] = weight / total));
  }
  return smoothed;
}

/**
 * The probability of each regime at each date: given the whole sample (`'smoothed'`), the data up to
 * that date (`'filtered'`), or the data before it (`'predicted'`). The first series is regime 1.
 */
export function regimeProbabilities(
  fit: Fit,
  kind: 'smoothed' | 'filtered' | 'predicted' = 'smoothed',
): Series[] {
  const chain = chainOf(fit, 'regimeProbabilities');
  checkChoice('The kind of probability', kind, ['smoothed', 'filtered', 'predicted']);
  const { outputs } = estimateOf(fit).paths;
  const paths = (name: string): Float64Array[] => {
    const { posterior } = outputs;
    if (!posterior)
      return oneTo(chain.length).map((regime) => outputs[`${name} ${regime}`].slice());
    const second = name === 'filtered' ? posterior.slice() : posterior.map(() => fit.params.weight);
    return [second.map((share) => 1 - share), second];
  };
  const chosen =
    kind === 'smoothed' ? smooth(chain, paths('filtered'), paths('predicted')) : paths(kind);
  const dates = fit.data.dates?.slice(fit.model.lags);
  return chosen.map((values, index) =>
    makeSeries({ name: `Regime ${index + 1}`, values, dates, notes: [] }),
  );
}
