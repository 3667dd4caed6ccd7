import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = process.env.VOLSPEC_DATA;

/** The path of a file in the data folder, which is not part of the project. */
export const dataPath = (name) => join(folder ?? '', name);

/** Tests on the publishers' files run under `describe.skipIf(!hasData)`. */
export const hasData = folder !== undefined && existsSync(dataPath('dem-gbp.csv'));

/** One column of a plain data file, read without the library's own reader. */
export function column(name, index = 0) {
  const lines = readFileSync(dataPath(name), 'utf8').trim().split(/\r?\n/).slice(1);
  return lines.map((line) => Number(line.trim().split(/[\s,]+/)[index]));
}

/** Ten times the log returns of the VIX close, 3 January 1990 to 7 April 2022. */
export function vixReturns() {
  const closes = column('VIX_History.csv', 4).slice(0, 8128);
  return closes.slice(1).map((close, day) => 10 * Math.log(close / closes[day]));
}
