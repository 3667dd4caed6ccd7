import { InputError, quote } from '../validation/errors.js';
import { checkInteger, checkOptions } from '../validation/options.js';
import { makeSeries, toSeries, type Series, type SeriesLike } from './series.js';

export interface SliceOptions {
  /** The first date to keep ('2008', '2008-09' or '2008-09-15'), or the first position. */
  readonly from?: string | number;
  /** The last date to keep, or, as in `Array.slice`, the position to stop before. */
  readonly to?: string | number;
}

const ISO_PREFIX = /^\d{4}(-\d\d(-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?Z?)?)?)?$/;

/** One end of a window of dates, in a form that compares as text with the dates of a series. */
export function checkDate(name: string, value: unknown): string {
  const text = typeof value === 'string' ? value.replace(' ', 'T') : '';
  const day = text.slice(0, 10);
  // Date.parse rolls 30 February over to March, so a real day must also come back unchanged.
  if (ISO_PREFIX.test(text) && !Number.isNaN(Date.parse(text))) {
    if (new Date(day).toISOString().startsWith(day)) return text.replace('Z', '');
  }
  throw new InputError(
    `${name} must be a date such as '2008-09-15', '2008-09' or '2008', but is ${quote(value)}.`,
  );
}

/** Compares at the coarser precision of the two, so that '2008-12-31' falls within '2008'. */
export function compareDates(date: string, bound: string): number {
  const length = Math.min(date.length - (date.endsWith('Z') ? 1 : 0), bound.length);
  const [left, right] = [date.slice(0, length), bound.slice(0, length)];
  return left < right ? -1 : left > right ? 1 : 0;
}

/**
 * A part of a series, with its dates. Both ends of a window of dates are kept. Positions work as
 * in `Array.slice`: `to` is left out, and a negative one counts from the end.
 */
export function sliceSeries(data: SeriesLike, options: SliceOptions): Series {
  checkOptions('sliceSeries', options, ['from', 'to']);
  const { name, values, dates, notes } = toSeries(data);
  const count = values.length;

  const locate = (end: 'from' | 'to', otherwise: number): number => {
    const bound = options[end];
    if (bound === undefined) return otherwise;
    if (typeof bound === 'number') {
      checkInteger(`As a position (write a year in quotes), ${end}`, bound, -count, count);
      return bound < 0 ? count + bound : bound;
    }
    const date = checkDate(end, bound);
    if (!dates) {
      throw new InputError(
        `${quote(name)} has no dates, so ${end} cannot be ${quote(bound)}. Give a position.`,
      );
    }
    const first = dates.findIndex((other) => compareDates(other, date) >= (end === 'to' ? 1 : 0));
    return first < 0 ? count : first;
  };

  const [start, stop] = [locate('from', 0), locate('to', count)];
  if (start >= stop) {
    throw new InputError(
      `${quote(name)} has nothing from ${options.from ?? 'its start'} to ` +
        `${options.to ?? 'its end'}. It has ${count} observations` +
        `${dates ? `, from ${dates[0]} to ${dates.at(-1)}` : ''}.`,
    );
  }
  const span = dates
    ? `${dates[start]} to ${dates[stop - 1]}`
    : `positions ${start} to ${stop - 1}`;
  const note = `Kept ${stop - start} of ${count} observations, ${span}.`;
  return makeSeries({
    name,
    values: values.slice(start, stop),
    dates: dates?.slice(start, stop),
    notes: stop - start < count ? [...notes, note] : notes,
  });
}
