// The hidden Markov chain. Its parameters are the probabilities of moving: p12 from regime 1 to 2.
import type { Scalar, Scalars } from '../../autodiff/recursion.js';
import { tf } from '../../autodiff/tfjs.js';
import { byName, type Numbers, oneTo } from '../../numerics/records.js';
import { sum } from '../algebra.js';
import type { Constraint, Parameters } from '../parameters.js';

/** No move is quite impossible, so no predicted probability is zero and the chain has one law. */
const leastProbability = 1e-9;

export const moveName = (from: number, to: number): string => `p${from}${to}`;

const movesFrom = (from: number, regimes: number): string[] =>
  oneTo(regimes).flatMap((to) => (to === from ? [] : [moveName(from, to)]));

export function chainParameters(regimes: number): Parameters {
  const probability = {
    start: 0.1 / regimes,
    lower: leastProbability,
    upper: 1 - leastProbability,
  };
  return byName(
    oneTo(regimes).flatMap((from) => movesFrom(from, regimes)),
    () => probability,
  );
}

export function chainConstraints(regimes: number): Constraint[] {
  return (regimes > 2 ? oneTo(regimes) : []).map((from) => ({
    label: `${movesFrom(from, regimes).join(' + ')} ≤ 1`,
    weights: byName(movesFrom(from, regimes), () => -1),
    lower: leastProbability - 1,
  }));
}

/** A regime that the given probabilities let nobody leave. */
export function absorbingRegime(given: Numbers, regimes: number): number | undefined {
  return (regimes > 1 ? oneTo(regimes) : []).find((from) =>
    movesFrom(from, regimes).every((name) => given[name] <= 0),
  );
}

/** The transition matrix, with a row for each regime of departure. */
export function chainMatrix(params: Numbers, regimes: number): number[][] {
  return oneTo(regimes).map((from) => {
    const staying = movesFrom(from, regimes).reduce((rest, name) => rest - params[name], 1);
    return oneTo(regimes).map((to) => (to === from ? staying : params[moveName(from, to)]));
  });
}

/** The same matrix in tfjs. */
export function chainRows(params: Scalars, regimes: number): Scalar[][] {
  return oneTo(regimes).map((from) => {
    const staying = tf.sub(1, sum(movesFrom(from, regimes).map((name) => params[name])));
    return oneTo(regimes).map((to) => (to === from ? staying : params[moveName(from, to)]));
  });
}

/** The stationary law, by Grassmann, Taksar and Heyman's reduction, which never subtracts. */
export function stationaryLaw(rows: readonly Scalar[][]): Scalar[] {
  const last = rows.length - 1;
  if (last === 0) return [tf.scalar(1)];
  // Watch the chain only while it is outside its last regime, then put that regime back.
  const leaving = sum(rows[last].slice(0, last));
  const visits = rows.slice(0, last).map((row) => row[last].div(leaving));
  const reduced = stationaryLaw(
    visits.map((visit, from) =>
      rows[from].slice(0, last).map((move, to) => move.add(visit.mul(rows[last][to]))),
    ),
  );
  const weight = sum(reduced.map((share, from) => share.mul(visits[from])));
  return [...reduced, weight].map((share) => share.div(weight.add(1)));
}
