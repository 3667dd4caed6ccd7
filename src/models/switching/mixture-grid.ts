// At any maximum a normal mixture has about the mean and variance of the residuals. For a given
// weight that leaves two numbers, the second component's mean and the ratio of the scales, and the
// whole surface over them can be seen at once: count the residuals in bins, and multiply the counts
// by a table of log densities that does not depend on the data.
import { addMultiple } from '../../numerics/least-squares.js';

/** A mixture with mean 0 and variance 1, or a little more where a scale is on its floor. */
export interface Shape {
  readonly weight: number;
  readonly means: readonly [number, number];
  readonly scales: readonly [number, number];
}

/** A local maximum on the grid. Its height is the log-likelihood above that of N(0, 1). */
export interface Peak extends Shape {
  readonly height: number;
}

export interface GridPlan {
  readonly weight: number;
  readonly intercept: boolean;
  readonly scale: boolean;
  readonly floor: number;
  readonly penalizeScale: boolean;
}

// Bins and means are evenly spaced within the bulk of the data, and ever wider in the tails.
const warp = (z: number): number => 3 * Math.asinh(z / 3);
const unwarp = (place: number): number => 3 * Math.sinh(place / 3);
const binWidth = 0.1;
const meanStep = 0.15;

/** log(σ₂/σ₁). */
const logRatios = [
  -3, -2.3, -1.7, -1.3, -0.95, -0.65, -0.4, -0.2, 0, 0.2, 0.4, 0.65, 0.95, 1.3, 1.7, 2.3, 3,
];

/** Counts by bin. Each value is shared between its two nearest bins. */
export interface Histogram {
  readonly first: number;
  readonly counts: Float64Array;
}

export function histogram(values: Float64Array): Histogram {
  const places = new Float64Array(values.length);
  let [least, most] = [0, 0];
  for (let t = 0; t < values.length; t++) {
    const place = (places[t] = warp(values[t]) / binWidth);
    if (place < least) least = place;
    if (place > most) most = place;
  }
  const first = Math.floor(least);
  const counts = new Float64Array(Math.floor(most) - first + 2);
  for (let t = 0; t < places.length; t++) {
    const below = Math.floor(places[t]);
    counts[below - first] += 1 - (places[t] - below);
    counts[below - first + 1] += places[t] - below;
  }
  return { first, counts };
}

function logDensityRatio({ weight, means, scales }: Shape, z: number): number {
  const [a, b] = [1 - weight, weight].map(
    (share, k) => Math.log(share / scales[k]) - ((z - means[k]) / scales[k]) ** 2 / 2,
  );
  return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b))) + (z * z) / 2;
}

/** The shapes of one weight, with a row for each mean and a column for each ratio. */
export class Grid {
  readonly #shapes: Shape[];
  readonly #width: number;
  readonly #penalties: Float64Array;
  readonly #tables = new Map<number, Float64Array>();

  constructor({ weight, intercept, scale, floor, penalizeScale }: GridPlan) {
    const odds = weight / (1 - weight);
    // A mean of 1/√odds would leave no variance within the components.
    const reach = warp(Math.sqrt(0.98 / odds));
    const steps = intercept ? Math.max(6, Math.ceil(reach / meanStep)) : 0;
    const ratios = scale ? logRatios.map(Math.exp) : [1];
    this.#width = ratios.length;
    this.#shapes = Array.from({ length: 2 * steps + 1 }, (_, row) =>
      ratios.map((ratio): Shape => {
        const mean = steps > 0 ? unwarp((reach * (row - steps)) / steps) : 0;
        const first = Math.sqrt((1 - odds * mean ** 2) / (1 - weight + weight * ratio ** 2));
        return {
          weight,
          means: [-odds * mean, mean],
          scales: [Math.max(first, floor), Math.max(ratio * first, floor)],
        };
      }),
    ).flat();
    const penalty = (size: number): number => (1 - size ** -2) / 2 - Math.log(size);
    this.#penalties = Float64Array.from(this.#shapes, ({ scales }) =>
      penalizeScale ? penalty(scales[0]) + penalty(scales[1]) : 0,
    );
  }

  /** The local maxima that come within `margin` of the highest. */
  peaks({ first, counts }: Histogram, margin: number): Peak[] {
    const heights = this.#penalties.slice();
    for (let bin = 0; bin < counts.length; bin++) {
      if (counts[bin] > 0) addMultiple(heights, counts[bin], this.#table(first + bin));
    }
    let top = -Infinity;
    for (let cell = 0; cell < heights.length; cell++) top = Math.max(top, heights[cell]);
    const peaks: Peak[] = [];
    for (let cell = 0; cell < heights.length; cell++) {
      if (heights[cell] >= top - margin && this.#isPeak(heights, cell)) {
        peaks.push({ ...this.#shapes[cell], height: heights[cell] });
      }
    }
    return peaks;
  }

  /** A tie goes to the earlier cell. */
  #isPeak(heights: Float64Array, cell: number): boolean {
    const width = this.#width;
    const column = cell % width;
    for (let across = column > 0 ? -1 : 0; across <= (column < width - 1 ? 1 : 0); across++) {
      for (let other = cell + across - width; other <= cell + across + width; other += width) {
        if (other < 0 || other >= heights.length) continue;
        if (other < cell ? heights[other] >= heights[cell] : heights[other] > heights[cell])
          return false;
      }
    }
    return true;
  }

  #table(bin: number): Float64Array {
    let table = this.#tables.get(bin);
    if (!table) {
      const z = unwarp(bin * binWidth);
      table = Float64Array.from(this.#shapes, (shape) => logDensityRatio(shape, z));
      this.#tables.set(bin, table);
    }
    return table;
  }
}

const grids = new Map<string, Grid>();
const mostGrids = 100;

export function gridFor(plan: GridPlan): Grid {
  const key = Object.values(plan).join();
  if (!grids.has(key)) {
    if (grids.size >= mostGrids) grids.delete(grids.keys().next().value!);
    grids.set(key, new Grid(plan));
  }
  return grids.get(key)!;
}
