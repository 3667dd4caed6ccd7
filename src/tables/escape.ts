/** Text on one line, without the control characters that steer a terminal or reverse the script. */
export function plainText(text: string): string {
  return text
    .replace(/[\t\n\r\u2028\u2029]+/g, ' ')
    .replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

const entities: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

export function escapeHTML(text: string): string {
  return plainText(text).replace(/[&<>"']/g, (character) => entities[character]);
}

export function escapeMarkdown(text: string): string {
  return plainText(text)
    .replace(/[\\`*_[\]|~$]/g, '\\$&')
    .replace(/[&<>]/g, (character) => entities[character]);
}

/** Text that stands at the start of a line, where it could open a heading, a list or a rule. */
export function escapeMarkdownParagraph(text: string): string {
  return escapeMarkdown(text)
    .trim()
    .replace(/^[#+=-]/, '\\$&')
    .replace(/^(\d+)([.)]( |$))/, '$1\\$2');
}

/** A Typst string literal, which is never read as markup. */
export function typstString(text: string): string {
  return `"${plainText(text).replace(/[\\"]/g, '\\$&')}"`;
}

/** A CSV field. A leading apostrophe keeps a spreadsheet from running the text as a formula. */
export function escapeCSV(text: string): string {
  const line = plainText(text);
  const inert = /^\s*[=+\-@]/.test(line) ? `'${line}` : line;
  return /[",;]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
