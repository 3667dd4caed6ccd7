import { type SeriesLike, toSeries } from '../../series/series.js';
import { Displayable } from '../../tables/displayable.js';
import { formatNumber } from '../../tables/format.js';
import { Table } from '../../tables/table.js';
import { checkBoolean, checkInteger, checkOptions } from '../../validation/options.js';
import { toSample } from './sample.js';

export interface CorrelogramOptions {
  /** The highest lag. The default is 10·log₁₀(n), as in R. */
  readonly lags?: number;
  /** Describe the squares of the series, which show volatility clustering. */
  readonly squared?: boolean;
}

/** Autocorrelations or partial autocorrelations. */
export class Correlogram extends Displayable {
  /** 1.96/√n: each correlation of an independent series lies within ±bound 95% of the time. */
  readonly bound: number;

  constructor(
    readonly name: string,
    readonly kind: 'Autocorrelation' | 'Partial autocorrelation',
    /** `values[k]` belongs to lag k, so `values[0]` is 1. */
    readonly values: readonly number[],
    readonly nobs: number,
  ) {
    super();
    this.bound = 1.959963984540054 / Math.sqrt(nobs);
    Object.freeze(values);
    Object.freeze(this);
  }

  toTable(): Table {
    return new Table({
      title: `${this.kind} of ${this.name}`,
      columns: ['Lag', { label: this.kind, digits: 4 }, ''],
      rows: this.values
        .map((value, lag) => [lag, value, Math.abs(value) > this.bound ? '*' : ''])
        .slice(1),
      notes: [`* Outside ±${formatNumber(this.bound, 4)}, the 95% band of an independent series.`],
    });
  }
}

function autocorrelations(
  owner: string,
  data: SeriesLike,
  options: CorrelogramOptions,
): Correlogram {
  checkOptions(owner, options, ['lags', 'squared']);
  let series = toSeries(data);
  if (checkBoolean('squared', options.squared ?? false)) {
    const values = series.values.map((value) => value * value);
    series = { ...series, name: `the squares of ${series.name}`, values };
  }
  const { standardized } = toSample(owner, series, 2);
  const count = standardized.length;
  const usual = Math.min(Math.floor(10 * Math.log10(count)), count - 1);
  const lags = checkInteger('lags', options.lags ?? usual, 1, count - 1);
  const products = Array.from({ length: lags + 1 }, (_, lag) => {
    let sum = 0;
    for (let time = lag; time < count; time++) sum += standardized[time] * standardized[time - lag];
    return sum;
  });
  const correlations = products.map((product) => product / products[0]);
  return new Correlogram(series.name, 'Autocorrelation', correlations, count);
}

/** The sample autocorrelations r(k) = Σ (xₜ − x̄)(xₜ₋ₖ − x̄) / Σ (xₜ − x̄)². */
export function acf(data: SeriesLike, options: CorrelogramOptions = {}): Correlogram {
  return autocorrelations('acf', data, options);
}

/** The last coefficient of each Yule–Walker autoregression, by the Durbin–Levinson recursion. */
export function pacf(data: SeriesLike, options: CorrelogramOptions = {}): Correlogram {
  const { name, values: correlations, nobs } = autocorrelations('pacf', data, options);
  const partials = [1];
  let coefficients: number[] = [];
  let variance = 1;
  for (let lag = 1; lag < correlations.length; lag++) {
    const explained = coefficients.reduce(
      (sum, phi, j) => sum + phi * correlations[lag - 1 - j],
      0,
    );
    const partial = (correlations[lag] - explained) / variance;
    coefficients = [
      ...coefficients.map((phi, j, all) => phi - partial * all[lag - 2 - j]),
      partial,
    ];
    variance *= 1 - partial * partial;
    partials.push(partial);
  }
  return new Correlogram(name, 'Partial autocorrelation', partials, nobs);
}
