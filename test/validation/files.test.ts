import { readlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError } from '../../src/validation/errors.js';
import { withUserPath } from '../../src/validation/files.js';

test('a refusal by the system is explained even where we have no words for it', () => {
  const read = () => withUserPath('read', 'package.json', (path) => readlinkSync(path));
  expect(read).toThrow(InputError);
  expect(read).toThrow(/Cannot read 'package.json': EINVAL/);
});

test('a fault of the code passes through as it is', () => {
  expect(() => withUserPath('read', 'package.json', () => JSON.parse('{'))).toThrow(SyntaxError);
});
