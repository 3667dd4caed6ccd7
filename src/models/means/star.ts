import type { Scalar } from '../../autodiff/recursion.js';
import { tf } from '../../autodiff/tfjs.js';
import type { Numbers } from '../../numerics/records.js';
import { weighted } from '../algebra.js';
import type { Scout } from '../model.js';
import { register } from '../registry.js';
import type { Mean } from './mean.js';
import {
  evenlySpaced,
  readDelay,
  regimeParameters,
  RegimeRegression,
  type TwoRegimeOptions,
} from './two-regimes.js';

/** A transition function F of x = speed·(yₜ₋d − threshold)^power. */
interface Shape {
  readonly family: string;
  readonly power: 1 | 2;
  weight(x: Scalar): Scalar;
  /** The same function in numbers, for the grid of starts. */
  value(x: number): number;
}

const logistic: Shape = {
  family: 'lstar',
  power: 1,
  weight: (x) => tf.sigmoid(x),
  value: (x) => 1 / (1 + Math.exp(-x)),
};

const exponential: Shape = {
  family: 'estar',
  power: 2,
  weight: (x) => tf.sub(1, x.neg().exp()),
  value: (x) => -Math.expm1(-x),
};

/** For each speed on a grid, least squares at its best threshold. The best speeds come first. */
function gridStarts(
  { power, value }: Shape,
  scout: Scout,
  regression: RegimeRegression,
  names: readonly string[],
): Numbers[] {
  const { driver, thresholds } = regression;
  const speeds = scout.free.includes('speed')
    ? [0.4, 1.5, 5, 15, 50]
    : [scout.data.inputs.speed * scout.scale ** power];
  const ones = driver.map(() => 1);
  const byFit = (a: { squares: number }, b: { squares: number }): number => a.squares - b.squares;
  const best = speeds.map((speed) => {
    const fits = evenlySpaced(thresholds, speed < 2 ? 7 : 21).map((threshold) => {
      const weight = driver.map((lagged) => value(speed * (lagged - threshold) ** power));
      const { values, squares } = regression.fit(names, [ones, weight]);
      return { values: { ...values, speed, threshold }, squares };
    });
    return fits.sort(byFit)[0];
  });
  return best.sort(byFit).map(({ values }) => values);
}

function smoothTransition(shape: Shape, order: number, options: TwoRegimeOptions): Mean {
  const { family, power } = shape;
  const delay = readDelay(family, order, options);
  const linear = { ...regimeParameters('', order), ...regimeParameters('Shift', order) };
  return {
    name: `${family.toUpperCase()}(${order}${delay > 1 ? `, delay ${delay}` : ''})`,
    specification: { family, options: { order, delay } },
    parameters: {
      ...linear,
      // Slower, F is a polynomial whose coefficients run off; faster, few observations lie on its slope.
      speed: { start: 2, lower: 0.1, upper: 100, units: -power, logarithmic: true },
      threshold: { start: 0, units: 1 },
    },
    lags: Math.max(order, delay),
    shockLags: 0,
    regressors: {},
    nonlinear: ['speed', 'threshold'],
    mean(params, { lags }) {
      const gap = lags[delay - 1].sub(params.threshold);
      const weight = shape.weight(params.speed.mul(power === 1 ? gap : gap.square()));
      const shift = params.muShift.add(weighted(params, 'phiShift', lags));
      return params.mu.add(weighted(params, 'phi', lags)).add(shift.mul(weight));
    },
    // Beyond the data only a tail of F is seen, and the shifts run off together with the threshold.
    ranges({ columns, length }) {
      const [sorted, cut] = [columns.value.toSorted(), Math.floor(0.01 * length)];
      return { threshold: [sorted[cut], sorted[length - 1 - cut]] };
    },
    starts: (scout) =>
      gridStarts(shape, scout, new RegimeRegression(scout, order, delay), Object.keys(linear)),
  };
}

/**
 * The logistic smooth-transition autoregression: `mu` + Σ `phi`ᵢ yₜ₋ᵢ + (`muShift` + Σ `phiShift`ᵢ yₜ₋ᵢ)·F,
 * with F = 1/(1 + exp(−`speed`·(yₜ₋d − `threshold`))).
 */
export function lstar(order: number = 1, options: TwoRegimeOptions = {}): Mean {
  return smoothTransition(logistic, order, options);
}

/** The exponential counterpart of `lstar`, with F = 1 − exp(−`speed`·(yₜ₋d − `threshold`)²). */
export function estar(order: number = 1, options: TwoRegimeOptions = {}): Mean {
  return smoothTransition(exponential, order, options);
}

for (const shape of [logistic, exponential]) {
  register(shape.family, ({ order, delay }: { order: number; delay: number }) =>
    smoothTransition(shape, order, { delay }),
  );
}
