// node fresh-process.js LENGTH TRANSITIONS: the milliseconds from launch to the end of the import,
// of the first fit and of a warm one, both with errors, then the peak memory in megabytes.
const { fit, garch, simulate } = await import('volspec');
const imported = performance.now();

const [length, transitions] = process.argv.slice(2).map(Number);
const model = garch({ transitions });
const drift = transitions ? { shift1: 0.05, slope1: 10, location1: 0.6 } : {};
const y = simulate(
  model,
  { mu: 0, omega: 0.05, alpha1: 0.1, beta1: 0.8, ...drift },
  { length, seed: 1 },
);
const times = Array.from({ length: length < 1e6 ? 12 : 2 }, () => {
  const start = performance.now();
  fit(model, y).standardErrors();
  return performance.now() - start;
});
console.log(imported, times[0], Math.min(...times.slice(1)), process.resourceUsage().maxRSS / 1024);
