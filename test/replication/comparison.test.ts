import { describe, expect, it } from 'vitest';
import { Comparison } from '../../src/replication/applications/comparison.js';

const dataset = (origin) => ({ origin, label: 'made-up data', notices: [] });

function compare(printed, ours, withCause = null, origin = 'published') {
  const numbers = [{ id: 'x', where: 'Table 1', label: 'x', printed }];
  const causes = [{ text: 'A cause.', numbers: { x: withCause } }];
  return new Comparison({ source: 'A paper', numbers }, dataset(origin), { x: ours }, causes);
}

describe('a verdict', () => {
  it.each([
    ['0.760', 0.7595, null, 'matches'],
    ['0.760', 0.7609, null, 'matches'],
    ['0.760', 0.7611, null, 'differs, unexplained'],
    ['0.76', 0.7611, null, 'matches'],
    ['8127', 8126, null, 'differs, unexplained'],
    ['<0.001', 1e-9, null, 'matches'],
    ['<0.001', 0.002, null, 'differs, unexplained'],
    ['0.000', null, null, 'differs, unexplained'],
    ['5.00', 6, 5.001, 'differs, cause stated'],
    ['5.00', 6, 5.09, 'differs, cause stated'],
    ['5.00', 6, 5.2, 'differs, unexplained'],
  ])('on %s against %s, with a cause giving %s: %s', (printed, ours, withCause, verdict) => {
    expect(compare(printed, ours, withCause).numbers[0].verdict).toBe(verdict);
  });

  it('owns up to a match that rounds otherwise, and prints a cause', () => {
    expect(String(compare('0.760', 0.7609))).toContain('matches*');
    expect(String(compare('0.760', 0.7604))).not.toContain('*');
    expect(String(compare('5.00', 6, 5))).toContain('(a) A cause.');
  });

  it('is not given on substitute data', () => {
    const comparison = compare('123.45', 6, null, 'substitute');
    expect(`${comparison}${JSON.stringify(comparison)}`).not.toContain('123.45');
    expect(comparison.numbers[0].verdict).toBeNull();
  });

  it('is never left out in silence', () => {
    expect(() => compare('1', undefined)).toThrow(/Nothing computes/);
  });
});
