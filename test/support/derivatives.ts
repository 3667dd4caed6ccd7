import { expect } from 'vitest';
import { logLikelihoodKernel } from '../../src/autodiff/kernels.js';

/** Checks the gradient against differences of the value, and the Hessian against the gradient's. */
export function expectDerivatives(recursion, data, free) {
  const [value, gradient, hessian] = [0, 1, 2].map((order) =>
    logLikelihoodKernel(recursion, data, free, order),
  );
  const point = free.map((name) => data.inputs[name]);
  const exact = hessian(point).slice();
  const entry = (row, column) => exact[1 + free.length + (row * (row + 1)) / 2 + column];
  const difference = (kernel, index, result) => {
    const step = 1e-6 * Math.max(Math.abs(point[index]), 0.1);
    const at = (change) => kernel(point.with(index, point[index] + change))[result];
    return (at(step) - at(-step)) / (2 * step);
  };
  const expectNear = (actual, expected, label) =>
    expect(Math.abs(actual - expected), label).toBeLessThan(2e-5 * (1 + Math.abs(expected)));
  expectNear(exact[0], value(point)[0], 'value');
  free.forEach((name, row) => {
    expectNear(exact[1 + row], difference(value, row, 0), name);
    for (let column = 0; column <= row; column++) {
      expectNear(
        entry(row, column),
        difference(gradient, row, 1 + column),
        `${name} ${free[column]}`,
      );
    }
  });
}
