// An ES module that uses the installed package, workers included, and prints a file of prices.
import { bootstrap, fit, garch, logReturns, sp500, transitionTest } from 'volspec';

const prices = sp500();
const result = fit(garch(), logReturns(prices, { scale: 100 }));
const { pValue } = await bootstrap(transitionTest(result), {
  replications: 19,
  seed: 1,
  workers: 2,
});
if (!result.converged || pValue === null || !(pValue > 0)) throw new Error(String(result));

// @ts-expect-error The types must be present, and so refuse this.
export const misspelt = () => garch({ transition: 1 });

console.log(
  ['Date,Close', ...prices.dates!.map((date, day) => `${date},${prices.values[day]}`)].join('\n'),
);
