// Whether the default search reaches what 200 more starts find: node bench/starts.js [model…]
import { fit, Table } from 'volspec';
import { benchModels } from './models.js';
import { benchSeries } from './series.js';

const series = Object.entries(await benchSeries());
const rows = benchModels().map(([name, model]) => {
  const misses = series.flatMap(([label, values]) => {
    const [plain, wide] = [0, 200].map((starts) => fit(model, values, { starts }));
    const gap = wide.logLikelihood - plain.logLikelihood;
    return gap > 0.002 ? [`${label} by ${gap.toFixed(3)}`] : [];
  });
  console.error(name, misses);
  return [name, series.length - misses.length, misses.join(', ')];
});
console.log(
  new Table({ columns: ['Model', `Reached, of ${series.length}`, 'Missed'], rows }).toMarkdown(),
);
