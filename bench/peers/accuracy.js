// Correct digits on the published benchmarks: −log₁₀ of the relative error.
// Run: VOLSPEC_DATA=folder node bench/peers/accuracy.js
import { join } from 'node:path';
import { aparch, fit, garch, readSeries, Table } from 'volspec';

async function report(title, model, file, published) {
  const fitted = fit(model, await readSeries(join(process.env.VOLSPEC_DATA, file)));
  const rows = Object.entries(published).map(([kind, values]) => {
    const ours = kind === 'estimate' ? fitted.params : fitted.standardErrors(kind);
    const digits = fitted.estimated.map(
      (name, k) => -Math.log10(Math.abs(ours[name] / values[k] - 1)),
    );
    return [kind, ...digits];
  });
  const columns = ['', ...fitted.estimated.map((label) => ({ label, digits: 1 }))];
  console.log(new Table({ title, columns, rows }).toMarkdown());
}

await report('Fiorentini, Calzolari and Panattoni', garch(), 'dem-gbp.csv', {
  estimate: [-0.00619041, 0.0107613, 0.153134, 0.805974],
  hessian: [0.00846212, 0.00285271, 0.0265228, 0.0335527],
  opg: [0.00843359, 0.00132298, 0.0139737, 0.0165604],
  sandwich: [0.00918935, 0.00649319, 0.0535317, 0.0724614],
});
await report('Laurent', aparch(), 'nikkei.csv', {
  estimate: [0.04016, 0.04028, 0.15189, 0.46892, 0.84713, 1.33403],
  hessian: [0.01408, 0.00558, 0.01188, 0.04969, 0.01096, 0.13814],
});
