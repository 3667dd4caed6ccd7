import type { SeriesLike } from '../../series/series.js';
import { Displayable } from '../../tables/displayable.js';
import { Table } from '../../tables/table.js';
import { checkInteger, checkNumber, checkOptions } from '../../validation/options.js';
import { sortedQuantile, toSample } from './sample.js';

export interface KernelDensityOptions {
  /** The kernel's standard deviation. The default is Silverman's 0.9·min(sd, IQR/1.34)·n^(−1/5). */
  readonly bandwidth?: number;
  /** The size of the grid. The default is 512, or more where outliers stretch it. */
  readonly points?: number;
}

/** A density on an even grid. */
export class KernelDensity extends Displayable {
  constructor(
    readonly name: string,
    readonly x: readonly number[],
    readonly density: readonly number[],
    readonly bandwidth: number,
  ) {
    super();
    [x, density, this].forEach(Object.freeze);
  }

  toTable(): Table {
    const { x, density } = this;
    const peak = density.reduce((best, value, index) => (value > density[best] ? index : best), 0);
    return new Table({
      title: `Kernel density of ${this.name}`,
      columns: ['Bandwidth', 'Points', 'From', 'To', 'Mode', 'Density at the mode'],
      rows: [[this.bandwidth, x.length, x[0], x[x.length - 1], x[peak], density[peak]]],
    });
  }
}

/** The Gaussian kernel estimate f(x) = Σ φ((x − xₜ)/h) / (nh), to three bandwidths past the data. */
export function kernelDensity(data: SeriesLike, options: KernelDensityOptions = {}): KernelDensity {
  checkOptions('kernelDensity', options, ['bandwidth', 'points']);
  const { name, values, standardDeviation } = toSample('kernelDensity', data, 2);
  const sorted = values.toSorted();
  const quartileSpread = (sortedQuantile(sorted, 0.75) - sortedQuantile(sorted, 0.25)) / 1.34;
  const spread = Math.min(standardDeviation, quartileSpread || Infinity);
  const silverman = 0.9 * spread * values.length ** -0.2;
  const bandwidth = checkNumber('bandwidth', options.bandwidth ?? silverman, 0);

  const from = sorted[0] - 3 * bandwidth;
  const range = sorted[sorted.length - 1] + 3 * bandwidth - from;
  const enough = Math.min(Math.max(512, Math.ceil((2 * range) / bandwidth)), 16_384);
  const points = checkInteger('points', options.points ?? enough, 2, 1e6);
  const step = range / (points - 1);
  const x = Array.from({ length: points }, (_, index) => from + index * step);

  // Past eight bandwidths the kernel is below 1e-13 of its peak.
  const sums = new Float64Array(points);
  for (const value of sorted) {
    const first = Math.max(0, Math.ceil((value - 8 * bandwidth - from) / step));
    const last = Math.min(points - 1, Math.floor((value + 8 * bandwidth - from) / step));
    for (let index = first; index <= last; index++) {
      sums[index] += Math.exp(-0.5 * ((x[index] - value) / bandwidth) ** 2);
    }
  }
  const total = values.length * bandwidth * Math.sqrt(2 * Math.PI);
  const density = Array.from(sums, (sum) => sum / total);
  return new KernelDensity(name, x, density, bandwidth);
}
