import type { Cell } from './grid.js';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** A date as written. What its fields mean may depend on the rest of its column. */
export interface Stamp {
  readonly fields: readonly [number, number, number];
  /** The order of the fields, if the spelling settles it. */
  readonly order?: DateOrder;
  /** Set where the date names a longer period than a day. */
  readonly period?: 'year' | 'quarter' | 'month';
  /** Milliseconds since midnight on the clock. */
  readonly clock?: number;
  /** Minutes east of Greenwich. */
  readonly offset?: number;
}

const LANGUAGES = 'en de fr es it pt nl sv nb da pl ru tr'.split(' ');
const ENGLISH =
  'january february march april may june july august september october november december';
const months = new Map<string, number>([
  ['mrz', 3],
  ['mrt', 3],
]);
let foreignNames: [string, number][] | undefined;

const simplify = (word: string): string =>
  word.normalize('NFD').replace(/\P{L}/gu, '').toLowerCase();

/** The month of which a word is the name or the start, or 0. The machine's locale plays no part. */
function findMonth(word: string): number {
  if (!months.has(word)) {
    const start = simplify(word);
    if (start.length < 3) return 0;
    let month = ENGLISH.split(' ').findIndex((name) => name.startsWith(start)) + 1;
    if (month === 0) {
      foreignNames ??= LANGUAGES.flatMap((language) => {
        const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
        return Array.from({ length: 12 }, (_, index): [string, number] => [
          simplify(format.format(Date.UTC(2000, index))),
          index + 1,
        ]);
      });
      const found = new Set(
        foreignNames.filter(([name]) => name.startsWith(start)).map((n) => n[1]),
      );
      if (found.size !== 1) return 0;
      [month] = found;
    }
    months.set(word, month);
  }
  return months.get(word)!;
}

/** Hours east of Greenwich. Names with several meanings (CST, IST) count as no zone. */
const ZONES: Record<string, number> = {
  ...{ z: 0, utc: 0, gmt: 0, bst: 1, cet: 1, cest: 2, eet: 2, eest: 3, hkt: 8, jst: 9 },
  ...{ est: -5, edt: -4, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, aest: 10, aedt: 11 },
};
const TIME =
  /(?:^|,? (?:at )?|(?<=\d)[t_])(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)? ?([a-z]{1,4})? ?(?:([-+])(\d\d?):?(\d\d)?)?(?: ?\([^)]*\)| ?\[[^\]]*\]| [a-z]+\/[a-z_]+| [a-z]{3,4})?( \d{4})?$/;

/** Takes the time of day off the end of a text. */
function splitTime(text: string): { day: string; clock?: number; offset?: number } | undefined {
  const match = TIME.exec(text);
  if (!match) return { day: text };
  const [, hour, minute, second = 0, fraction = 0, half, zone, sign, hours, minutes = 0] = match;
  if (+hour > (half ? 12 : 23) || +minute > 59 || +second > 59) return undefined;
  const fullHour = half ? (+hour % 12) + (half === 'p' ? 12 : 0) : +hour;
  const clock = Math.round(1000 * (3600 * fullHour + 60 * +minute + +`${second}.${fraction}`));
  const named = zone in ZONES ? 60 * ZONES[zone] : undefined;
  const offset = sign ? Number(`${sign}1`) * (60 * +hours + +minutes) : named;
  return { day: text.slice(0, match.index) + (match[10] ?? ''), clock, offset };
}

export function isTime(cell: Cell): boolean {
  return typeof cell === 'string' && cell.length < 40 && splitTime(cell.toLowerCase())?.day === '';
}

export const monthOf = (year: number, month: number, period: Stamp['period'] = 'month'): Stamp => ({
  fields: [year, month, 1],
  order: 'ymd',
  period,
});

function parseNamedMonth(text: string): Stamp | undefined {
  const words = text.replace(/(?<=\d)(st|nd|rd|th|er)\b| (de|of)(?= )/g, '').match(/\p{L}+|\d+/gu);
  if (!words || /[^\p{L}\d ,./'-]/u.test(text)) return undefined;
  const isNumber = (word: string): boolean => /^\d/.test(word);
  // A leading word beyond the month is the day of the week.
  if (words.length === 4 && !isNumber(words[0])) words.shift();
  const numbers = words.filter(isNumber);
  const month = findMonth(words.find((word) => !isNumber(word)) ?? '');
  if (!month || words.length !== numbers.length + 1) return undefined;
  const [first, second] = numbers.map(Number);
  const shape = numbers.map((number) => number.length).join('');
  if (shape === '4' || /^\p{L}+[-']\d\d$/u.test(text)) return monthOf(first, month);
  if (/^4[12]$/.test(shape)) return { fields: [first, month, second], order: 'ymd' };
  return /^[12][24]$/.test(shape) ? { fields: [first, month, second], order: 'dmy' } : undefined;
}

function parseDay(text: string): Stamp | undefined {
  let match =
    /^(?:\p{L}{2,10}\.?,? )?(\d{1,4})([-/. ]) ?(\d\d?)\2 ?(\d{1,4})\.?(?:,? \(?\p{L}{1,3}(?:\p{L}*day)?\)?)?$/u.exec(
      text,
    );
  if (match) {
    const fields = [+match[1], +match[3], +match[4]] as const;
    const shape = `${match[1].length}${match[4].length}`;
    if (/^4[12]$/.test(shape)) return { fields, order: 'ymd' };
    return /^[12][24]$/.test(shape) ? { fields } : undefined;
  }
  if ((match = /^(\d{4}) ?[年년] ?(\d\d?) ?[月월](?: ?(\d\d?) ?[日일])?$/.exec(text))) {
    const [year, month, day] = match.slice(1).map(Number);
    return match[3] ? { fields: [year, month, day], order: 'ymd' } : monthOf(year, month);
  }
  if ((match = /^(\d{4})(?:[-/:]|[- ]?m)(\d\d?)$/.exec(text))) return monthOf(+match[1], +match[2]);
  if ((match = /^(\d\d?)[-/](\d{4})$/.exec(text))) return monthOf(+match[2], +match[1]);
  if (/^(\d{4}[- :]?q[1-4]|q[1-4][- /]?\d{4})$/.test(text)) {
    return monthOf(
      +/\d{4}/.exec(text.replace(/q\d/, ''))![0],
      3 * +/q(\d)/.exec(text)![1] - 2,
      'quarter',
    );
  }
  return parseNamedMonth(text);
}

/** Reads a date that cannot be taken for a number, with any time and zone. */
export function parseStamp(cell: Cell): Stamp | undefined {
  if (typeof cell === 'number' || cell.length > 80 || cell.length < 5) return undefined;
  const iso = /^(\d{4})-(\d\d)-(\d\d)$/.exec(cell);
  if (iso) return { fields: [+iso[1], +iso[2], +iso[3]], order: 'ymd' };
  if (!/\d/.test(cell) || /^-?\d*[.,]?\d*$/.test(cell)) return undefined;
  const parts = splitTime(
    cell
      .toLowerCase()
      .replace(/\s+/g, ' ')
      .replace(/[–‐‑−]/g, '-')
      .replace(/^(\d{8})[t ](\d\d)(\d\d)(\d\d)/, '$1 $2:$3:$4')
      .replace(/^(\d{4})(\d\d)(\d\d)(?=[t ]\d\d?:)/, '$1-$2-$3'),
  );
  const day = parts && parseDay(parts.day);
  if (!day) return undefined;
  const { fields, order, period } = day;
  return { fields, order, period, clock: parts.clock, offset: parts.offset };
}
