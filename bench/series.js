// The series on which the search is tried: the files in VOLSPEC_DATA and the embedded S&P 500.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { logReturns, readSeries, sp500 } from 'volspec';

const percent = (prices) => logReturns(prices, { scale: 100 }).values;
const asTheyAre = ({ values }) => values;
const changes = ({ values }) => values.subarray(1).map((next, index) => next - values[index]);

const files = [
  ['VIX', 'VIX_History.csv', percent],
  ['IBM', 'm-ibmspln.dat', asTheyAre, 'ibm'],
  ['S&P monthly', 'm-ibmspln.dat', asTheyAre, 'sp'],
  ['DEM/GBP', 'dem-gbp.csv', asTheyAre],
  ['Nikkei', 'nikkei.csv', asTheyAre],
  ['Fed funds', 'fedfunds.csv', changes],
  ['Absolute returns', 'areturns.csv', asTheyAre],
  ['FRED dots', 'samples/fred-dots.csv', percent],
  ['FRED blanks', 'samples/fred-blanks.csv', percent],
  ['Yahoo', 'samples/yahoo.csv', percent],
  ['Intel', 'samples/tsay-intel.txt', asTheyAre],
  ...['Mkt-RF', 'SMB', 'HML'].map((name) => [name, 'samples/french-factors.csv', asTheyAre, name]),
  ...['USD', 'JPY', 'CHF', 'TRY', 'DKK'].map((name) => [name, 'samples/ecb.csv', percent, name]),
];

/** Returns by name. */
export async function benchSeries() {
  const series = { 'S&P daily': percent(await sp500()) };
  for (const [name, file, transform, column] of files) {
    const path = join(process.env.VOLSPEC_DATA ?? '', file);
    if (existsSync(path)) series[name] = transform(await readSeries(path, { column }));
  }
  return series;
}
