// What the commands that read a series have in common.
import { stat } from 'node:fs/promises';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { DataKind } from '../report/analysis/returns.js';
import type { ReadOptions } from '../series/reading/options.js';
import { plainText } from '../tables/escape.js';
import type { Table } from '../tables/table.js';
import { InputError, quote } from '../validation/errors.js';

export function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, in digits alone.');
}

export function decimalNumber(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number, such as 0.05.');
}

export const collect = (word: string, words: string[] = []): string[] => [...words, word];

const asText = (text: string): string => text;

type Flag = [value: string, help: string, parse?: (text: string, previous: never) => unknown];

/** A flag for every option of `readSeries`. */
const readFlags: Readonly<Record<keyof ReadOptions, Flag>> = {
  column: ['name', 'the column of values, by name or by number from 1'],
  dateColumn: ['name', 'the column of dates, or none'],
  from: ['date', 'the first date to keep: 2008, 2008-09 or 2008-09-15'],
  to: ['date', 'the last date to keep'],
  dateOrder: ['order', 'dmy, mdy or ymd, for dates such as 01/02/03'],
  decimal: ['mark', 'the decimal mark: . or ,'],
  separator: ['mark', 'what parts the columns: a character, tab, space or none'],
  encoding: ['name', 'the encoding of a text file, such as windows-1251'],
  sheet: ['name', 'the sheet of a workbook, by name or by number from 1'],
  skip: ['lines', 'lines to pass over at the top', wholeNumber],
  missing: ['text', 'a further marker of a missing value; may be repeated', collect],
  where: ['column=text', 'keep only such rows, as in Ticker=IBM; may be repeated', collect],
  duplicates: ['which', 'the row to keep when a date is repeated: first or last'],
};

const writers = {
  text: (table: Table) => table.toString(),
  markdown: (table: Table) => table.toMarkdown(),
  latex: (table: Table) => table.toLaTeX(),
  html: (table: Table) => table.toHTML(),
  csv: (table: Table) => table.toCSV(),
};

export interface DataFlags extends ReadOptions {
  readonly as?: DataKind;
  readonly json?: boolean;
  readonly format: keyof typeof writers;
}

export const flagOf = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export function addDataFlags(command: Command): Command {
  command
    .optionsGroup('Output:')
    .option('--json', 'print JSON, for scripts')
    .addOption(
      new Option('--format <kind>', 'how to print tables')
        .choices(Object.keys(writers))
        .default('text')
        .conflicts('json'),
    )
    .optionsGroup('Reading the file (an ordinary one needs none of these):')
    .addOption(
      new Option('--as <kind>', 'what the values are (default: judged from them)').choices([
        'prices',
        'returns',
      ]),
    );
  for (const [option, [value, help, parse = asText]] of Object.entries(readFlags)) {
    command.option(`${flagOf(option)} <${value}>`, help, parse as typeof asText);
  }
  return command;
}

export function readOptionsOf(flags: DataFlags): ReadOptions {
  return Object.fromEntries(Object.entries(flags).filter(([option]) => option in readFlags));
}

export function printTables(tables: readonly Table[], { format }: DataFlags): void {
  console.log(tables.map((table) => writers[format](table).trimEnd()).join('\n\n'));
}

export function printJSON(result: unknown): void {
  console.log(JSON.stringify(result, null, 2));
}

/** Refuses a path to write that has another ending, or that is the file being read. */
export async function checkOutput(
  flag: string,
  path: string,
  ending: RegExp,
  example: string,
  input: string,
): Promise<void> {
  if (!ending.test(path)) {
    throw new InputError(
      `${flag} takes a file name such as ${example}, but was given ${quote(path)}.`,
    );
  }
  const [from, to] = await Promise.all(
    [input, path].map((file) => stat(file).catch(() => undefined)),
  );
  if (from && to && from.ino === to.ino && from.dev === to.dev) {
    throw new InputError(
      `${flag} would write over the data in ${quote(input)}. Choose another name.`,
    );
  }
}

/** An action whose messages name flags, where the library's name options. */
export function inFlagTerms<Arguments extends unknown[]>(
  action: (...given: Arguments) => Promise<void>,
): (...given: Arguments) => Promise<void> {
  const options = Object.keys(readFlags).join('|');
  const advice = new RegExp(
    `(?<=\\b(?:[Ss]et|[Ss]et \\w+ or) )(?:${options})\\b|\\b(?:dateColumn|dateOrder|meanEstimator)\\b`,
    'g',
  );
  return (...given) =>
    action(...given).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      const message = error.message
        .replace(advice, flagOf)
        .replace('use them as they are', 'add --as returns');
      throw new InputError(message.split('\n').map(plainText).join('\n'));
    });
}
