import { InputError, quote } from '../validation/errors.js';

/** A time series, oldest observation first. */
export interface Series {
  readonly name: string;
  readonly values: Float64Array;
  /** ISO 8601 strings, one for each value. */
  readonly dates?: readonly string[];
  /** Every choice made, and every row dropped, on the way from the source. */
  readonly notes: readonly string[];
}

/** Data as every function accepts it: a `Series`, an array of numbers or a danfo `Series`. */
export type SeriesLike = Series | ArrayLike<number> | { readonly values: ArrayLike<unknown> };

/** Where an observation stands, for a message: "position 12 (1990-01-18)". */
export function describePosition(dates: readonly string[] | undefined, index: number): string {
  return `position ${index}${dates ? ` (${dates[index]})` : ''}`;
}

/** Copies any accepted form of data into a `Series` of finite numbers. */
export function toSeries(data: SeriesLike, fallbackName: string = 'series'): Series {
  const isArray = (candidate: unknown): candidate is ArrayLike<unknown> =>
    Array.isArray(candidate) || ArrayBuffer.isView(candidate);
  const source = (isArray(data) ? { values: data } : (data ?? {})) as Partial<Series>;
  const { name = fallbackName, values, dates, notes = [] } = source;
  if (!isArray(values)) {
    throw new InputError(
      `The ${fallbackName} must be a Series or an array of numbers, but is ${quote(data)}. ` +
        'To read a file, use await readSeries(path).',
    );
  }
  for (let index = 0; index < values.length; index++) {
    if (!Number.isFinite(values[index])) {
      throw new InputError(
        `${quote(name)} has ${quote(values[index])} at ${describePosition(dates, index)}, ` +
          'which is not a finite number. Remove or correct that observation.',
      );
    }
  }
  return Object.freeze({ name, values: new Float64Array(values), ...(dates && { dates }), notes });
}
