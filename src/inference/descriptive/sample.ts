import { type Series, type SeriesLike, toSeries } from '../../series/series.js';
import { InputError, quote } from '../../validation/errors.js';

/** A series with its mean and spread. */
export interface Sample extends Series {
  readonly mean: number;
  /** With n − 1 in the denominator. */
  readonly standardDeviation: number;
  /** (x − mean) / standardDeviation, whose powers neither overflow nor underflow. */
  readonly standardized: Float64Array;
}

/** The data that `owner` describes, which must vary and have at least `fewest` observations. */
export function toSample(owner: string, data: SeriesLike, fewest: number): Sample {
  const series = toSeries(data);
  const { name, values } = series;
  const count = values.length;
  if (count < fewest) {
    throw new InputError(
      `${owner} needs at least ${fewest} observations, but ${quote(name)} has ${count}.`,
    );
  }
  if (values.every((value) => value === values[0])) {
    throw new InputError(
      `${owner} needs a series that varies, but every value of ${quote(name)} is ${values[0]}. ` +
        'Check that this is the right column.',
    );
  }
  const rough = values.reduce((sum, value) => sum + value / count, 0);
  const mean = rough + values.reduce((sum, value) => sum + (value - rough) / count, 0);
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value - mean)), 0);
  const squares = values.reduce((sum, value) => sum + ((value - mean) / largest) ** 2, 0);
  const standardDeviation = largest * Math.sqrt(squares / (count - 1));
  const standardized = values.map((value) => (value - mean) / standardDeviation);
  return { ...series, mean, standardDeviation, standardized };
}

/** A quantile of sorted values by linear interpolation: Hyndman and Fan's type 7, as in R. */
export function sortedQuantile(sorted: ArrayLike<number>, probability: number): number {
  const position = probability * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  return below + (position % 1) * (sorted[Math.ceil(position)] - below);
}
