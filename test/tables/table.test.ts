import { inspect } from 'node:util';
import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { Displayable } from '../../src/tables/displayable.js';
import { escapeLaTeX } from '../../src/tables/escape-latex.js';
import { formatNumber } from '../../src/tables/format.js';
import { Table } from '../../src/tables/table.js';

const table = new Table({
  title: 'Estimates',
  columns: ['Name', 'Value', { label: 'p', format: 'p-value' }, 'Free'],
  rows: [
    ['α1', 0.131142, 1e-9, true],
    ['σ̂', { value: -7845.2481, digits: 3 }, 0.03125, false],
    ['share', { value: 0.052, format: 'percent' }, null, null],
  ],
  notes: ['A note.'],
});

const holding = (text) =>
  new Table({ title: text, columns: [text, 'n'], rows: [[text, -1]], notes: [text] });

describe('formatNumber', () => {
  it.each([
    [0.131142, undefined, '0.13114'],
    [8127, undefined, '8127'],
    [-7845.248, undefined, '-7845.2'],
    [12345678.9, undefined, '12345679'],
    [99999.7, undefined, '100000'],
    [1e-9, undefined, '1e-9'],
    [1.23456e-7, undefined, '1.2346e-7'],
    [1e300, 2, '1e300'],
    [-0.0001, 2, '0.00'],
    [52.08, 3, '52.080'],
    [NaN, 3, 'NaN'],
  ])('writes %s with %s decimals as %s', (value, digits, text) => {
    expect(formatNumber(value, digits)).toBe(text);
  });

  it('keeps five significant digits at any size', () => {
    const sizes = fc.double({ min: 1e-300, max: 1e300, noNaN: true });
    fc.assert(
      fc.property(sizes, (value) => Math.abs(Number(formatNumber(value)) / value - 1) <= 5e-5),
      { seed: 1, numRuns: 2000 },
    );
  });
});

describe('Table', () => {
  it.each(['toString', 'toMarkdown', 'toHTML', 'toLaTeX', 'toTypst', 'toCSV'])(
    'writes %s',
    (method) => expect(table[method]()).toMatchSnapshot(),
  );

  it('is a frozen copy of its content', () => {
    const rows = [[1]];
    const copy = new Table({ columns: ['a'], rows });
    rows[0][0] = 2;
    expect(copy.rows).toEqual([[1]]);
    expect(() => copy.rows[0].push(3)).toThrow(TypeError);
  });

  it('comes back from JSON with the same values', () => {
    expect(new Table(JSON.parse(JSON.stringify(table))).toCSV()).toBe(table.toCSV());
  });

  it('names a ragged row and a misspelt option', () => {
    expect(() => new Table({ columns: ['a', 'b'], rows: [[1]] })).toThrow(/Row 0 .* 2 cells/);
    expect(() => new Table({ columns: [{ label: 'a', digit: 1 }], rows: [] })).toThrow(/'digits'/);
  });

  it('prints any Displayable as text in a terminal', () => {
    class Result extends Displayable {
      toTable = () => table;
    }
    expect(inspect(new Result())).toBe(table.toString());
  });
});

describe("text from a user's file", () => {
  it('opens no tag, link or cell', () => {
    const marked = holding('<b>[a](b)|*');
    expect(marked.toHTML()).not.toContain('<b>');
    expect(marked.toMarkdown()).toContain('&lt;b&gt;\\[a\\](b)\\|\\*');
    expect(holding('# one').toMarkdown()).toMatch(/\n\\# one$/);
  });

  it('steers no terminal', () => {
    expect(holding('\u001b[31m\u009b\u202e\r').toString()).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
  });

  it('is no formula in a spreadsheet, while a negative number stays a number', () => {
    for (const text of ['=1+1', '+A1', '-A1', '@SUM(A1)', ' =A1,"x"']) {
      expect(Papa.parse(holding(text).toCSV()).data[1]).toEqual([`'${text}`, '-1']);
    }
  });

  it('becomes LaTeX that needs no package', () => {
    expect(escapeLaTeX('S&P_500 5% \\x{}')).toBe('S\\&P\\_500 5\\% \\textbackslash{}x\\{\\}');
    expect(escapeLaTeX('Teräs χ²ₙ')).toBe('Ter\\"{a}s \\(\\chi\\)\\({}^2\\)\\({}_n\\)');
    expect(escapeLaTeX('円 §')).toBe('{\\ifdefined\\Uchar 円\\else (U+5186)\\fi} \\S{}');
  });

  it('leaves no character special to LaTeX unescaped', () => {
    const unit = fc.constantFrom(...'\\{}$&#%_~^aä円\u0302\u0301\u0338\n');
    fc.assert(
      fc.property(fc.string({ unit }), (text) => {
        const bare = escapeLaTeX(text).replace(/\\[^a-z]/gi, '');
        return !/[$&#%_~^]/.test(bare) && bare.split('{').length === bare.split('}').length;
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});
