import { addMultiple, dot } from '../least-squares.js';

/** The constraint normal·x ≥ bound. A bound on one coordinate is the simplest case. */
export interface HalfSpace {
  readonly normal: Float64Array;
  readonly bound: number;
}

export function slack({ normal, bound }: HalfSpace, point: Float64Array): number {
  return dot(normal, point) - bound;
}

export function binds(halfSpace: HalfSpace, point: Float64Array): boolean {
  return slack(halfSpace, point) <= 1e-13 * (1 + Math.abs(halfSpace.bound));
}

/**
 * A face of the feasible region, held as a basis of directions. Each constraint in force owns one
 * direction, which leaves that constraint alone. The others run along the face.
 */
export class Face {
  readonly directions: Float64Array[];
  readonly owners: (HalfSpace | undefined)[];

  /** The whole space of the coordinates in `moving`. */
  constructor(size: number, moving: readonly number[]) {
    this.directions = moving.map((coordinate) => {
      const direction = new Float64Array(size);
      direction[coordinate] = 1;
      return direction;
    });
    this.owners = moving.map(() => undefined);
  }

  get along(): Float64Array[] {
    return this.directions.filter((_, index) => !this.owners[index]);
  }

  /** Puts a constraint in force, unless those in force already imply it. */
  enforce(halfSpace: HalfSpace): void {
    const rates = this.directions.map((direction) => dot(halfSpace.normal, direction));
    const sizes = rates.map((rate, index) => (this.owners[index] ? 0 : Math.abs(rate)));
    const pivot = sizes.indexOf(Math.max(...sizes));
    if (!(sizes[pivot] > 1e-12)) return;
    const leaving = this.directions[pivot].map((entry) => entry / rates[pivot]);
    this.directions.forEach((direction, index) => addMultiple(direction, -rates[index], leaving));
    this.directions[pivot] = leaving;
    this.owners[pivot] = halfSpace;
  }
}
