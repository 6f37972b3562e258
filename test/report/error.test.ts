import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError, InputErrors } from '../../src/base/errors.ts';
import { formatError } from '../../src/report/error.ts';
import { scratch } from '../support/scratch.ts';

const plain = { color: false };

test('gives each error its place, source line and mend', () => {
  const file = join(scratch({ 'site.yml': '- hosts: all\n  taks: []\n' }), 'site.yml');
  const errors = new InputErrors([
    new InputError('Unknown word', { origin: { file, line: 2 }, mend: 'Write tasks.' }),
    new InputError('Gone', { origin: { file: join(process.cwd(), 'gone.yml'), line: 1 } }),
  ]);
  expect(formatError(errors, plain).split('\n')).toEqual([
    'error: Unknown word',
    `  at      ${file}:2`,
    '          | taks: []',
    '  mend    Write tasks.',
    '',
    'error: Gone',
    '  at      gone.yml:1',
  ]);
});

test.each([
  ['node1 ansible_password=hunter2', 1, false],
  ['API_KEY: hunter2', 1, false],
  ['url: https://me:hunter2@mirror/', 1, false],
  ['token: |\n  first\n  hunter2', 3, false],
  ['secrets:\n- hunter2', 2, false],
  ['token: x\nuser: hunter2', 2, true],
])('quoting %j at line %i is %s', (text, line, isQuoted) => {
  const file = join(scratch({ vars: text }), 'vars');
  expect(formatError(new InputError('Bad', { origin: { file, line } }), plain).includes('hunter2')).toBe(isQuoted);
});
