import { monthOf, parseStamp, type Stamp } from './date-syntax.js';

function fromEpoch(milliseconds: number, offset?: number): Stamp {
  const date = new Date(Math.round(milliseconds));
  const fields = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()] as const;
  return { fields, order: 'ymd', clock: ((+date % 864e5) + 864e5) % 864e5, offset };
}

/** A way to write dates as plain numbers. */
export interface NumericSpelling {
  readonly name: string;
  /** Whether a column can be told for dates by this spelling alone, without a name that says so. */
  readonly telling: boolean;
  readonly parse: (text: string) => Stamp | undefined;
}

/** Undoes what a spreadsheet does to a date that it takes for a number: 20,080,915 or 2.00809E+05. */
export function ungroup(text: string): string {
  const plain = text.normalize('NFKC');
  if (/^\d{1,3}([,.' ]\d{3})+$/.test(plain)) return plain.replace(/\D/g, '');
  // A rounded exponent form has lost the day.
  const [, digits, power] = /^\d\.(\d+)e\+?(\d+)$/i.exec(plain) ?? [];
  return digits?.length >= +power ? String(Number(plain)) : plain;
}

function spelling(
  name: string,
  telling: boolean,
  pattern: RegExp,
  build: (match: string[]) => Stamp | undefined,
): NumericSpelling {
  return {
    name,
    telling,
    parse: (text) => {
      const match =
        pattern.exec(text) ?? (name.startsWith('YYYYMM') && pattern.exec(ungroup(text)));
      return match ? build(match) : undefined;
    },
  };
}

const [YEAR, MONTH, DAY] = ['(1[6-9]\\d\\d|2[01]\\d\\d)', '(0[1-9]|1[0-2])', '([0-2]\\d|3[01])'];
const whole = (pattern: string): RegExp => new RegExp(`^${pattern}(?:\\.0+)?$`);
const dayOf = ([, ...fields]: string[]): Stamp => ({
  fields: [+fields[0], +fields[1], +fields[2]],
  order: 'ymd',
});

const SPELLINGS: readonly NumericSpelling[] = [
  spelling('YYYYMMDD', true, whole(YEAR + MONTH + DAY), dayOf),
  spelling('YYYYMMDDhhmm', true, whole(`(${YEAR}${MONTH}${DAY})(\\d{4})(\\d\\d)?`), (match) =>
    parseStamp(`${match[1]} ${match[5]}${match[6] ?? '00'}`),
  ),
  spelling('YYYYMM', true, whole(YEAR + MONTH), (match) => monthOf(+match[1], +match[2])),
  spelling('years', false, whole(YEAR), (match) => monthOf(+match[1], 1, 'year')),
  // A sheet that holds 1990.10 as a number has lost the zero.
  spelling('YYYY.MM', false, whole(`${YEAR}\\.(0[1-9]|1[0-2]?)`), (match) =>
    monthOf(+match[1], +match[2].padEnd(2, '0')),
  ),
  spelling('MM.YYYY', false, whole(`${MONTH}\\.${YEAR}`), (match) => monthOf(+match[2], +match[1])),
  spelling('DDMMYYYY or MMDDYYYY', false, whole(`([0-3]?\\d)([0-3]\\d)${YEAR}`), (match) => ({
    fields: [+match[1], +match[2], +match[3]],
  })),
  spelling('YYMMDD', false, whole(`(\\d\\d)${MONTH}${DAY}`), (match) => ({
    fields: dayOf(match).fields,
  })),
  // Lower counts could as well be days since 1960 (Stata, SAS) or 1970 (R).
  spelling("a spreadsheet's day numbers", false, /^(2[6-9]|[3-5]\d)\d{3}(\.\d+)?$/, ([text]) =>
    fromEpoch(1000 * Math.round((+text - 25569) * 86400)),
  ),
];

/** Unix time in the unit that puts the largest of some numbers between 1973 and 2286. */
function unixSpelling(texts: readonly string[]): NumericSpelling | undefined {
  const largest = Math.max(...texts.map((text) => Math.abs(+text) || 0));
  const power = [0, 3, 6, 9].find((p) => largest >= 10 ** (8 + p) && largest < 10 ** (10 + p));
  if (power === undefined) return undefined;
  const name = `Unix ${['', 'milli', 'micro', 'nano'][power / 3]}seconds`;
  const stampOf = ([text]: string[]): Stamp | undefined =>
    Math.abs(+text) < 10 ** (10 + power) ? fromEpoch(+text / 10 ** (power - 3), 0) : undefined;
  return spelling(name, power > 0 || largest > 6e8, /^-?\d+(\.\d+)?$/, stampOf);
}

/** The spelling that best fits a sample of a column, if it fits nearly all. */
export function findSpelling(texts: readonly string[]): NumericSpelling | undefined {
  const fit = (candidate?: NumericSpelling): number =>
    texts.filter((text) => candidate?.parse(text)).length / texts.length;
  const best = SPELLINGS.reduce((leader, other) => (fit(other) > fit(leader) ? other : leader));
  return [best, unixSpelling(texts)].find((candidate) => fit(candidate) > 0.7);
}
