import type { SeriesLike } from '../../series/series.js';
import { Displayable } from '../../tables/displayable.js';
import { Table } from '../../tables/table.js';
import { sortedQuantile, toSample } from './sample.js';

/** Moors' measure for a normal law, to the two decimals by which Kim and White (2004) centre it. */
const normalMoorsKurtosis = 1.23;

/** Location, spread and shape of a series. */
export class Summary extends Displayable {
  readonly name: string;
  readonly nobs: number;
  readonly mean: number;
  /** With n − 1 in the denominator. */
  readonly standardDeviation: number;
  readonly median: number;
  readonly minimum: number;
  readonly maximum: number;
  /** m₃ / m₂^(3/2), from central moments with n in the denominator. */
  readonly skewness: number;
  /** m₄ / m₂², which is 3 for a normal law. */
  readonly kurtosis: number;
  /** (Q₃ + Q₁ − 2Q₂) / (Q₃ − Q₁), from the quartiles; null when Q₁ = Q₃. */
  readonly bowleySkewness: number | null;
  /** (E₇ − E₅ + E₃ − E₁) / (E₆ − E₂) − 1.23, from the octiles; null when E₂ = E₆. */
  readonly moorsKurtosis: number | null;

  constructor(data: SeriesLike) {
    super();
    const { name, values, mean, standardDeviation, standardized } = toSample('summarize', data, 2);
    const sorted = values.toSorted();
    const octile = (k: number): number => sortedQuantile(sorted, k / 8);
    const moment = (power: number): number =>
      standardized.reduce((sum, value) => sum + value ** power, 0) / values.length;
    const spread = octile(6) - octile(2);

    this.name = name;
    this.nobs = values.length;
    this.mean = mean;
    this.standardDeviation = standardDeviation;
    this.median = octile(4);
    this.minimum = octile(0);
    this.maximum = octile(8);
    this.skewness = moment(3) / moment(2) ** 1.5;
    this.kurtosis = moment(4) / moment(2) ** 2;
    this.bowleySkewness = spread > 0 ? (octile(6) + octile(2) - 2 * octile(4)) / spread : null;
    this.moorsKurtosis =
      spread > 0
        ? (octile(7) - octile(5) + octile(3) - octile(1)) / spread - normalMoorsKurtosis
        : null;
    Object.freeze(this);
  }

  toTable(): Table {
    return new Table({
      title: `Summary of ${this.name}`,
      columns: ['Statistic', 'Value'],
      rows: [
        ['Observations', this.nobs],
        ['Mean', this.mean],
        ['Standard deviation', this.standardDeviation],
        ['Median', this.median],
        ['Minimum', this.minimum],
        ['Maximum', this.maximum],
        ['Skewness', this.skewness],
        ['Kurtosis', this.kurtosis],
        ["Bowley's skewness", this.bowleySkewness],
        ["Moors' kurtosis", this.moorsKurtosis],
      ],
      notes: [
        this.moorsKurtosis === null
          ? "Bowley's and Moors' measures do not exist: the middle half of the values are equal."
          : "A normal law has kurtosis 3, and 0 for Bowley's and Moors' measures.",
      ],
    });
  }
}

/** Summary statistics, with measures of skewness and kurtosis that outliers do not move. */
export function summarize(data: SeriesLike): Summary {
  return new Summary(data);
}
