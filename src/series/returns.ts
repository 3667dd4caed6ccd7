import { InputError, quote } from '../validation/errors.js';
import { checkNumber, checkOptions } from '../validation/options.js';
import { describePosition, makeSeries, toSeries, type Series, type SeriesLike } from './series.js';

export interface LogReturnOptions {
  /** The factor on every return: 1 (the default) for fractions, 100 for percent. */
  readonly scale?: number;
}

/** The returns `scale · log(p[t] / p[t-1])`, each dated by the later of its two prices. */
export function logReturns(prices: SeriesLike, options: LogReturnOptions = {}): Series {
  checkOptions('logReturns', options, ['scale']);
  const scale = checkNumber('scale', options.scale ?? 1, 0);
  const { name, values, dates, notes } = toSeries(prices, 'prices');
  if (values.length < 2) {
    throw new InputError(`A return needs two prices, but ${quote(name)} has ${values.length}.`);
  }
  const bad = values.findIndex((price) => price <= 0);
  if (bad >= 0) {
    throw new InputError(
      `${quote(name)} has ${values[bad]} at ${describePosition(dates, bad)}, but a log return ` +
        'needs positive prices. Correct or remove that observation; if these are returns ' +
        'already, use them as they are.',
    );
  }
  return makeSeries({
    name: name === 'prices' ? 'returns' : name,
    values: values.subarray(1).map((price, day) => scale * Math.log(price / values[day])),
    dates: dates?.slice(1),
    notes: [...notes, `Took log returns${scale === 1 ? '' : `, times ${scale}`}.`],
  });
}
