import { expect, test } from 'vitest';
import { parseSshArgs } from '../../../src/transport/ssh/ssh-args.ts';

test('any number of switches may share a word with a flag', () => {
  expect(parseSshArgs([`-${'v'.repeat(1_000_000)}Ap22`, '-Cl', 'root'])).toMatchObject([
    { name: 'forwardagent', words: ['yes'] },
    { name: 'port', words: ['22'] },
    { name: 'user', words: ['root'] },
  ]);
});

test.each([
  ['-vZq', '-Zq'],
  ['-', '-'],
  ['host', 'host'],
])('%s is refused', (word, named) => expect(() => parseSshArgs([word])).toThrow(`'${named}' is not supported`));
