import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { Face } from '../numerics/optimise/faces.js';
import { offCusp } from './cusp.js';
import type { Estimate } from './estimate.js';
import { type CovarianceKind, information } from './information.js';

/** A covariance of the free parameters, conditional on the bounds and constraints that bind. */
export interface Covariance {
  readonly matrix: Matrix;
  /** What a reader of the errors should know. */
  readonly notes: readonly string[];
  /** The variance of gradient·θ, or `null` if that is pinned by a bound or not identified. */
  varianceOf(gradient: readonly number[]): number | null;
}

/** An eigenvalue of the scaled information below this marks a direction that the data leave open. */
const leastEigenvalue = 1e-10;

const flatNote =
  'Some errors are missing: the likelihood does not curve downwards in every direction.';

/** The directions, in the parameters' own units, in which the estimates are free to move. */
function openDirections(
  { place, free, model }: Estimate,
  moves: (name: string) => boolean,
): number[][] {
  const { space, point, active } = place;
  const size = free.length;
  const moving = free.flatMap((name, index) =>
    moves(name) && !model.parameters[name].stepwise ? [index] : [],
  );
  const face = new Face(size, moving);
  for (const limit of active) face.enforce(limit);
  const jacobian = space.jacobian(point, new Float64Array(size * size));
  return face.along.map((direction) =>
    free.map((_, row) =>
      direction.reduce((sum, entry, k) => sum + jacobian[row * size + k] * entry, 0),
    ),
  );
}

/** Z (Z′AZ)⁻ Z′ for the directions Z, and those of their combinations along which A is not positive. */
function inverseAlong(
  curvature: Matrix,
  directions: number[][],
): { inverse: Matrix; flat: number[][] } {
  const inverse = Matrix.zeros(curvature.rows, curvature.rows);
  if (directions.length === 0) return { inverse, flat: [] };
  const basis = new Matrix(directions);
  const reduce = (): Matrix => basis.mmul(curvature).mmul(basis.transpose());
  reduce()
    .diag()
    .forEach((entry, row) => entry > 0 && basis.mulRow(row, entry ** -0.5));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(reduce(), {
    assumeSymmetric: true,
  });
  const axes = eigenvectorMatrix.transpose().mmul(basis);
  const flat: number[][] = [];
  realEigenvalues.forEach((eigenvalue, row) => {
    const axis = axes.getRowVector(row);
    if (eigenvalue > leastEigenvalue) inverse.add(axis.transpose().mmul(axis).div(eigenvalue));
    else flat.push(axis.getRow(0));
  });
  return { inverse, flat };
}

/**
 * The estimates solve Σ ψₜ = 0, so their covariance is A⁻¹ B A⁻ᵀ, where A = −Σ ∂ψₜ/∂θ′ and B is the
 * variance of Σ ψₜ. With a two-step mean A is block triangular, and is inverted block by block.
 */
export function covarianceOf(estimate: Estimate, kind: CovarianceKind, lags?: number): Covariance {
  const { free, firstStep } = estimate;
  if (free.length === 0) return { matrix: new Matrix(0, 0), notes: [], varianceOf: () => null };
  const footing = offCusp(estimate);
  const { bread, meat } = information(footing.estimate, kind, lags, footing.curvature);
  const isFinite = Number.isFinite(bread.sum() + meat.sum());
  if (!isFinite) {
    const notes = ['There are no standard errors, as a derivative is not finite at the estimates.'];
    return { matrix: Matrix.zeros(free.length, free.length), notes, varianceOf: () => null };
  }
  const second = inverseAlong(
    bread,
    openDirections(estimate, (name) => !firstStep.includes(name)),
  );
  const first = inverseAlong(
    bread,
    openDirections(estimate, (name) => firstStep.includes(name)),
  );
  const inverse = second.inverse;
  if (firstStep.length > 0) inverse.sub(inverse.mmul(bread).mmul(first.inverse)).add(first.inverse);
  const matrix = inverse.mmul(meat).mmul(inverse.transpose());

  const pinned = free.map((name) =>
    estimate.place.active.some(({ bounds }) => bounds?.name === name),
  );
  const flat = [...first.flat, ...second.flat];
  return {
    matrix,
    notes: [...(kind === 'opg' ? [] : footing.notes), ...(flat.length > 0 ? [flatNote] : [])],
    varianceOf(gradient) {
      const along = (vector: number[]): number =>
        vector.reduce((sum, entry, k) => sum + entry * gradient[k], 0);
      const variance = along(free.map((_, row) => along(matrix.getRow(row))));
      // A flat axis has unit length in the information's own scale, so it compares with an error.
      const drifts = flat.some((axis) => along(axis) ** 2 > 1e-6 * variance);
      const moves = gradient.some((slope, index) => slope !== 0 && !pinned[index]);
      return moves && !drifts && variance > 0 ? variance : null;
    },
  };
}
