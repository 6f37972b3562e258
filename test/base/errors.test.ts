import { expect, test } from 'vitest';
import { at, InputError } from '../../src/base/errors.ts';

test('an error keeps the innermost origin', () => {
  const fail = () => {
    throw new InputError('bad');
  };
  const nested = () => at({ file: 'outer' }, () => at({ file: 'inner', line: 3 }, () => at(undefined, fail)));
  expect(nested).toThrow(expect.objectContaining({ name: 'InputError', origin: { file: 'inner', line: 3 } }));
});
