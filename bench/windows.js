// How often a fit fails on rolling windows of real series: node bench/windows.js [model…]
import { fit, Table } from 'volspec';
import { benchModels } from './models.js';
import { benchSeries } from './series.js';

const windows = Object.entries(await benchSeries()).flatMap(([name, values]) =>
  [100, 250, 1000].flatMap((length) => {
    // Windows follow each other, but a long series gives at most ten of each length.
    const step = Math.max(length, Math.floor(values.length / 10));
    const count = Math.floor((values.length - length) / step) + 1;
    return Array.from({ length: Math.max(count, 0) }, (_, index) => ({
      label: `${name} from ${index * step}, ${length} long`,
      values: values.subarray(index * step, index * step + length),
    }));
  }),
);

const rows = benchModels().map(([name, model]) => {
  let [unconverged, errors] = [0, 0];
  for (const { label, values } of windows) {
    try {
      const result = fit(model, values);
      const numbers = [result.params, result.standardErrors()].flatMap(Object.values);
      if (numbers.some((value) => value !== null && !Number.isFinite(value)))
        throw new Error('not finite');
      if (!result.converged) console.error(`${name}, ${label}: not converged (${++unconverged})`);
    } catch (error) {
      console.error(`${name}, ${label}: ${error.message} (${++errors})`);
    }
  }
  return [name, windows.length, unconverged, errors];
});
console.log(
  new Table({ columns: ['Model', 'Windows', 'Not converged', 'Errors'], rows }).toMarkdown(),
);
