import { addMultiple, dot } from '../least-squares.js';
import { binds, Face, type HalfSpace, slack } from './faces.js';

/**
 * Solves A·x = b in place by Cholesky, for the tiny systems of one iteration, where a matrix
 * library's allocations would cost more than the likelihood. Returns the smallest pivot as a
 * share of its diagonal entry, which is positive only if A is positive definite.
 */
function solveInPlace(matrix: Float64Array, vector: Float64Array, size: number): number {
  let smallest = 1;
  for (let row = 0; row < size; row++) {
    const base = row * size;
    for (let column = 0; column <= row; column++) {
      let sum = matrix[base + column];
      for (let k = 0; k < column; k++) sum -= matrix[base + k] * matrix[column * size + k];
      if (column < row) {
        matrix[base + column] = sum / matrix[column * size + column];
        vector[row] -= matrix[base + column] * vector[column];
      } else {
        if (!(sum > 0)) return 0;
        smallest = Math.min(smallest, sum / matrix[base + row]);
        matrix[base + row] = Math.sqrt(sum);
      }
    }
    vector[row] /= matrix[base + row];
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let k = row + 1; k < size; k++) vector[row] -= matrix[k * size + row] * vector[k];
    vector[row] /= matrix[row * size + row];
  }
  return smallest;
}

/** The local model gain(d) = g·d − ½ d′Cd of a function, over the steps that stay feasible. */
export class Quadratic {
  readonly size: number;
  readonly gradient: Float64Array;
  /** C: minus the Hessian, in full. */
  readonly curvature: Float64Array;
  /** The weights of the norm in which steps are measured and damped. */
  readonly metric: Float64Array;
  /** The smallest Cholesky pivot of the last step. It is near 0 where a direction is flat. */
  pivot: number = 1;
  readonly #point: Float64Array;
  readonly #halfSpaces: readonly HalfSpace[];
  readonly #moving: readonly number[];
  readonly #work: {
    matrix: Float64Array;
    vector: Float64Array;
    slope: Float64Array;
    move: Float64Array;
  };

  /** `point` is shared with the caller, who moves it and then calls `update`. */
  constructor(point: Float64Array, halfSpaces: readonly HalfSpace[], moving: readonly number[]) {
    const size = (this.size = point.length);
    const make = (): Float64Array => new Float64Array(size);
    [this.gradient, this.metric, this.curvature] = [make(), make(), new Float64Array(size * size)];
    [this.#point, this.#halfSpaces, this.#moving] = [point, halfSpaces, moving];
    this.#work = {
      matrix: new Float64Array(size * size),
      vector: make(),
      slope: make(),
      move: make(),
    };
  }

  /** Takes the value, gradient and lower triangle of the Hessian at the point. */
  update(expansion: Float64Array, leastCurvature: number): void {
    const { size, curvature } = this;
    for (let row = 0, entry = 1 + size; row < size; row++) {
      this.gradient[row] = expansion[1 + row];
      for (let column = 0; column <= row; column++) {
        curvature[row * size + column] = curvature[column * size + row] = -expansion[entry++];
      }
      this.metric[row] = Math.abs(curvature[row * size + row]) + leastCurvature;
    }
  }

  length(step: Float64Array): number {
    let sum = 0;
    for (let row = 0; row < this.size; row++) sum += this.metric[row] * step[row] ** 2;
    return Math.sqrt(sum);
  }

  gain(step: Float64Array): number {
    return dot(this.gradient, step) - dot(this.#bend(step, 0, this.#work.slope), step) / 2;
  }

  /**
   * The feasible step that maximises gain(d) − ½·damping·length(d)², by an active-set method.
   * There is none if that is not concave on a face that the method visits.
   */
  bestStep(damping: number): Float64Array | undefined {
    const { size, gradient } = this;
    const { slope, move } = this.#work;
    const step = new Float64Array(size);
    let face: Face | undefined;
    const enforce = (halfSpace: HalfSpace): void =>
      (face ??= new Face(size, this.#moving)).enforce(halfSpace);
    for (const halfSpace of this.#halfSpaces) if (binds(halfSpace, this.#point)) enforce(halfSpace);

    slope.set(gradient);
    for (let round = 0; round < 4 * size + 8; round++) {
      if (!this.#newtonMove(face, damping)) return undefined;
      let [share, obstacle] = [1, undefined as HalfSpace | undefined];
      for (const halfSpace of this.#halfSpaces) {
        const rate = dot(halfSpace.normal, move);
        if (rate >= -1e-14 || face?.owners.includes(halfSpace)) continue;
        const room = Math.max(0, slack(halfSpace, this.#point) + dot(halfSpace.normal, step));
        if (room < -rate * share) [share, obstacle] = [room / -rate, halfSpace];
      }
      addMultiple(step, share, move);
      if (obstacle) enforce(obstacle);
      if (!face) break;
      this.#bend(step, damping, slope);
      for (let row = 0; row < size; row++) slope[row] = gradient[row] - slope[row];
      if (obstacle) continue;
      // The slope along a constraint's own direction is minus its Lagrange multiplier.
      const { directions, owners } = face as Face;
      const pulls = directions.map((each, index) =>
        owners[index] ? dot(slope, each) / this.length(each) : 0,
      );
      const strongest = Math.max(...pulls);
      if (!(strongest > 1e-8)) break;
      owners[pulls.indexOf(strongest)] = undefined;
    }
    return step;
  }

  /** (C + damping·metric)·direction */
  #bend(direction: Float64Array, damping: number, result: Float64Array): Float64Array {
    const { size, curvature } = this;
    for (let row = 0; row < size; row++) {
      let sum = damping * this.metric[row] * direction[row];
      for (let k = 0; k < size; k++) sum += curvature[row * size + k] * direction[k];
      result[row] = sum;
    }
    return result;
  }

  /** Sets `move` to the Newton step along a face, from where the slope is `slope`. */
  #newtonMove(face: Face | undefined, damping: number): boolean {
    const { matrix, vector, slope, move } = this.#work;
    const [moving, along] = [this.#moving, face?.along];
    const count = (along ?? moving).length;
    for (let row = 0; row < count; row++) {
      vector[row] = along ? dot(slope, along[row]) : slope[moving[row]];
      if (along) this.#bend(along[row], damping, move);
      for (let column = 0; column <= row; column++) {
        matrix[row * count + column] = along
          ? dot(move, along[column])
          : this.curvature[moving[row] * this.size + moving[column]];
      }
      if (!along) matrix[row * count + row] += damping * this.metric[moving[row]];
    }
    this.pivot = solveInPlace(matrix, vector, count);
    move.fill(0);
    for (let row = 0; row < count; row++) {
      if (along) addMultiple(move, vector[row], along[row]);
      else move[moving[row]] = vector[row];
    }
    return this.pivot > 0;
  }
}
