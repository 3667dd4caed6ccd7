// Counts and lists, as messages and notes spell them.

/** A list for a message, cut short when it is long. */
export function list(items: readonly (string | number)[], most: number = 12): string {
  const rest = items.length - most;
  return items.slice(0, most).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** "1 row" or "3 rows". */
export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}
