import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { InputError, quote } from '../validation/errors.js';
import { checkOptions, suggest } from '../validation/options.js';
import { toSeries, type Series } from './series.js';
import { sliceSeries } from './slice.js';

export interface ReadOptions {
  /** The column of values, by name. */
  readonly column?: string;
  /** The first date to keep. */
  readonly from?: string;
  /** The last date to keep. */
  readonly to?: string;
}

/** Reads one column of a file with a header. `'-'` is standard input; bytes stand for a file. */
export async function readSeries(
  source: string | Uint8Array,
  options: ReadOptions = {},
): Promise<Series> {
  checkOptions('readSeries', options, ['column', 'from', 'to']);
  const bytes =
    typeof source !== 'string'
      ? source
      : await (source === '-' ? buffer(process.stdin) : readFile(source)).catch((error) => {
          throw new InputError(`Cannot read ${quote(source)}: ${error.message}`);
        });
  const lines = new TextDecoder().decode(bytes).trim().split(/\r?\n/);
  const [header, ...rows] = lines.map((line) =>
    line.trim().split(line.includes(',') ? ',' : /\s+/),
  );
  const find = (name: string): number =>
    header.findIndex((cell) => cell.toLowerCase() === name.toLowerCase());
  const dated = /date/i.test(header[0]);
  const wanted = options.column ?? (header.length <= (dated ? 2 : 1) ? header.at(-1)! : 'close');
  const index = find(wanted);
  if (index < 0) throw new InputError(`No column ${quote(wanted)}. ${suggest(wanted, header)}`);
  const series = toSeries({
    name: header[index],
    values: Float64Array.from(rows, (row) => (row[index] ? Number(row[index]) : NaN)),
    dates: dated
      ? rows.map(([date]) => date.replace(/^(\d\d)\/(\d\d)\/(\d{4})$/, '$3-$1-$2'))
      : undefined,
    notes: [],
  });
  return sliceSeries(series, { from: options.from, to: options.to });
}
