// A mixture's likelihood has a maximum for every cluster and every outlier among the residuals.
// The grid of shapes shows them all, and the highest few are climbed.
import { dot, meanOf, varianceOf } from '../../numerics/least-squares.js';
import type { Numbers } from '../../numerics/records.js';
import type { Scout, Start } from '../model.js';
import { gridFor, histogram, type Peak } from './mixture-grid.js';
import type { MixtureModel } from './mixture-model.js';
import { lagColumns, oneRegime } from './regimes.js';

export const T = { margin: 2, tilt: 1.2, most: 8, alike: 0.3, ratio: 2.2 };

/** The residuals at some autoregressive coefficients, in units of the one-regime scale. */
interface View {
  readonly intercept: number;
  readonly phis: readonly number[];
  readonly residuals: Float64Array;
}

function views(model: MixtureModel, { data, scale }: Scout): View[] {
  const { coefficients, residuals } = oneRegime(data, model.lags);
  const [intercept, ...phis] = coefficients;
  for (let t = 0; t < residuals.length; t++) residuals[t] /= scale;
  const central = { intercept: intercept / scale, phis, residuals };
  if (!T.tilt || !model.components.switching.includes('scale') || model.components.penalizeScale)
    return [central];
  const tilted = lagColumns(data, model.lags).flatMap((lag, index) => {
    const centre = meanOf(lag);
    const error = scale / Math.sqrt(data.length * varianceOf(lag));
    return [T.tilt * error, -T.tilt * error].map((change) => {
      const moved = residuals.slice();
      for (let t = 0; t < moved.length; t++) moved[t] -= (change * (lag[t] - centre)) / scale;
      return {
        intercept: (intercept - change * centre) / scale,
        phis: phis.with(index, phis[index] + change),
        residuals: moved,
      };
    });
  });
  return [central, ...tilted];
}

function weightsOf({ data, free }: Scout): number[] {
  if (!free.includes('weight')) return [data.inputs.weight];
  const weights = [0.45];
  while (weights.at(-1)! > 1.5 / data.length) weights.push(weights.at(-1)! / T.ratio);
  return weights;
}

function valuesAt(model: MixtureModel, view: View, { weight, means, scales }: Peak): Numbers {
  const values: Record<string, number> = { weight };
  model.names.forEach(({ intercept, scale, phis }, k) => {
    values[intercept] = view.intercept + means[k];
    values[scale] = scales[k];
    phis.forEach((phi, lag) => (values[phi] = view.phis[lag]));
  });
  return values;
}

export function* mixtureStarts(model: MixtureModel, scout: Scout): Iterable<Start> {
  const { switching, penalizeScale } = model.components;
  const grids = weightsOf(scout).map((weight) =>
    gridFor({
      weight,
      intercept: switching.includes('intercept'),
      scale: switching.includes('scale'),
      floor: model.floor,
      penalizeScale,
    }),
  );
  const found = views(model, scout).flatMap((view) => {
    const counts = histogram(view.residuals);
    const loss = (dot(view.residuals, view.residuals) - scout.data.length) / 2;
    return grids.flatMap((grid) =>
      grid.peaks(counts, T.margin).map((peak) => ({ view, peak, height: peak.height - loss })),
    );
  });
  found.sort((left, right) => right.height - left.height);
  const chosen: Peak[] = [];
  const near = (a: Peak, b: Peak, flip: number): boolean =>
    [0, 1].every(
      (k) =>
        Math.abs(a.means[k] - b.means[k ^ flip]) < T.alike * a.scales[k] &&
        Math.abs(Math.log(a.scales[k] / b.scales[k ^ flip])) < T.alike,
    );
  for (const { view, peak, height } of found) {
    if (height < found[0].height - T.margin || chosen.length >= T.most) break;
    if (chosen.some((o) => near(o, peak, 0) || (peak.weight === 0.5 && near(o, peak, 1)))) continue;
    chosen.push(peak);
    yield { values: valuesAt(model, view, peak) };
  }
}
