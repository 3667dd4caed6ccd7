import { escapeLaTeX } from './escape-latex.js';
import {
  escapeHTML,
  escapeMarkdown,
  escapeMarkdownParagraph,
  plainText,
  typstString,
} from './escape.js';

/** A table whose cells have become text, not yet escaped for any format. */
export interface Layout {
  readonly title?: string;
  /** The column labels, and then the rows. */
  readonly lines: readonly (readonly string[])[];
  /** Whether each column holds numbers, and so aligns to the right. */
  readonly numeric: readonly boolean[];
  readonly notes: readonly string[];
}

const wide = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}\p{Emoji_Presentation}]/gu;

/** Width in a terminal: a combining mark takes no room, and an ideograph takes two places. */
const widthOf = (text: string): number =>
  [...text.replace(/\p{M}/gu, '').replace(wide, '..')].length;

/** Escapes every cell and pads it to the width of its column. */
function padded({ lines, numeric }: Layout, escape: (text: string) => string): string[][] {
  const cells = lines.map((line) => line.map(escape));
  const widths = numeric.map((_, column) =>
    cells.reduce((widest, line) => Math.max(widest, widthOf(line[column])), 0),
  );
  return cells.map((line) =>
    line.map((text, column) => {
      const room = ' '.repeat(widths[column] - widthOf(text));
      return numeric[column] ? room + text : text + room;
    }),
  );
}

/** Breaks a note between words into lines of at most 100 characters. */
export const wrap = (note: string): string => note.replace(/(?=.{101})(.{1,100}) /g, '$1\n');

export function writeText(layout: Layout): string {
  const [header, ...body] = padded(layout, plainText).map((line) => line.join('  '));
  const rule = '─'.repeat(widthOf(header));
  return [
    ...(layout.title ? [plainText(layout.title)] : []),
    ...(header.trim() ? [rule, header] : []),
    rule,
    ...body,
    rule,
    ...layout.notes.map((note) => wrap(plainText(note))),
  ]
    .map((line) => line.trimEnd())
    .join('\n');
}

export function writeMarkdown(layout: Layout): string {
  const [header, ...body] = padded(layout, escapeMarkdown);
  const rule = header.map((label, column) => {
    const dashes = '-'.repeat(Math.max(2, widthOf(label) - 1));
    return layout.numeric[column] ? `${dashes}:` : `:${dashes}`;
  });
  return [
    ...(layout.title ? [`**${escapeMarkdown(layout.title).trim()}**`] : []),
    [header, rule, ...body].map((line) => `| ${line.join(' | ')} |`).join('\n'),
    ...layout.notes.map(escapeMarkdownParagraph),
  ].join('\n\n');
}

export function writeHTML({ title, lines, numeric, notes }: Layout): string {
  const row = (line: readonly string[], tag: string): string => {
    const cells = line.map((text, column) => {
      const style = numeric[column] ? 'text-align:right;white-space:nowrap' : 'text-align:left';
      return `<${tag} style="${style}">${escapeHTML(text)}</${tag}>`;
    });
    return `<tr>${cells.join('')}</tr>`;
  };
  // The two "ignore" classes keep Jupyter's MathJax from reading a pair of dollar signs as maths.
  return [
    '<div class="volspec-table tex2jax_ignore mathjax_ignore">',
    ...(title ? [`<p><strong>${escapeHTML(title)}</strong></p>`] : []),
    '<table style="font-variant-numeric:tabular-nums;margin-left:0">',
    `<thead>${row(lines[0], 'th')}</thead>`,
    '<tbody>',
    ...lines.slice(1).map((line) => row(line, 'td')),
    '</tbody>',
    '</table>',
    ...notes.map((note) => `<p style="margin:0.2em 0"><small>${escapeHTML(note)}</small></p>`),
    '</div>',
  ].join('\n');
}

const isNegativeNumber = (text: string): boolean => /^-\d[\d.e%-]*$/.test(text);

export function writeLaTeX(layout: Layout): string {
  const cell = (text: string): string =>
    isNegativeNumber(text) ? `\\(-\\)${escapeLaTeX(text.slice(1))}` : escapeLaTeX(text);
  const [header, ...body] = padded(layout, cell).map((line) => `${line.join(' & ')} \\\\`);
  return [
    '\\begin{table}[htbp]',
    '\\centering',
    ...(layout.title ? [`\\caption{${escapeLaTeX(layout.title)}}`] : []),
    `\\begin{tabular}{${layout.numeric.map((right) => (right ? 'r' : 'l')).join('')}}`,
    '\\hline',
    header,
    '\\hline',
    ...body,
    '\\hline',
    '\\end{tabular}',
    ...layout.notes.map((note) => `\\par\\smallskip{\\footnotesize ${escapeLaTeX(note)}\\par}`),
    '\\end{table}',
  ].join('\n');
}

export function writeTypst({ title, lines, numeric, notes }: Layout): string {
  const cell = (text: string): string =>
    typstString(isNegativeNumber(text) ? text.replaceAll('-', '−') : text);
  const [header, ...body] = lines.map((line) => line.map(cell).join(', '));
  const footer = notes.map(typstString).join(' + linebreak() + ');
  const alignments = numeric.map((right) => (right ? 'right' : 'left'));
  return [
    '#figure(',
    '  kind: table,',
    ...(title ? [`  caption: ${typstString(title)},`] : []),
    '  {',
    '    table(',
    `      columns: ${numeric.length}, align: (${alignments.join(', ')},), stroke: none,`,
    `      table.hline(), table.header(${header}), table.hline(stroke: 0.5pt),`,
    ...body.map((line) => `      ${line},`),
    '      table.hline(),',
    '    )',
    ...(footer ? [`    block(above: 0.7em, align(left, text(size: 0.9em, ${footer})))`] : []),
    '  },',
    ')',
  ].join('\n');
}
