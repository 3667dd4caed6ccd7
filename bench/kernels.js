// The cost of one pass through the data, in nanoseconds per observation.
import { join } from 'node:path';
import { egarch, fit, garch, switchingAR, Table } from 'volspec';
import { logLikelihoodKernel } from '../dist/autodiff/kernels.js';
import { estimateOf } from '../dist/estimation/fit-result.js';
import { agree, dataFile, here, milliseconds, numbersFrom, scratch } from './measure.js';

function inC(y, point, expansion) {
  const program = join(scratch, 'kernel');
  if (!numbersFrom('gcc', '-O3', '-o', program, here('peers/kernel.c'), '-lm')) return null;
  const [nanoseconds, value, curvature] = numbersFrom(program, dataFile(y), ...point);
  agree(
    'The kernels',
    Math.hypot(value / expansion[0] - 1, curvature / expansion.at(-1) - 1),
    1e-9,
  );
  return nanoseconds;
}

export function kernelCosts(vix, ibm) {
  const jobs = [
    ['GARCH(1,1)', garch({ mean: 'zero' }), vix],
    ['One transition', garch({ mean: 'zero', transitions: 1 }), vix],
    ['EGARCH-t', egarch({ innovations: 't' }), vix],
    ['Switching AR(1)', switchingAR(), ibm],
    [
      'Switching AR(4), all switch',
      switchingAR({ order: 4, switching: ['intercept', 'scale', 'ar'] }),
      ibm,
    ],
  ];
  const rows = jobs.map(([name, model, y], index) => {
    const { data, free, params } = estimateOf(fit(model, y));
    const point = free.map((parameter) => params[parameter]);
    const kernels = [0, 2].flatMap((order) =>
      ['javascript', 'simd'].map((target) => logLikelihoodKernel(model, data, free, order, target)),
    );
    const costs = kernels.map(
      (kernel) => (1e6 * milliseconds(() => kernel(point), 301)) / data.length,
    );
    return [name, free.length, ...costs, index === 0 ? inC(y, point, kernels[3](point)) : null];
  });
  const labels = [
    'Value, JavaScript',
    'Value, SIMD',
    'Hessian, JavaScript',
    'Hessian, SIMD',
    'Hessian, C',
  ];
  return new Table({
    columns: ['Model', 'Parameters', ...labels.map((label) => ({ label, digits: 1 }))],
    rows,
  });
}
