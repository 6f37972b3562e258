import { expect, test } from 'vitest';
import { loadText } from './support.ts';

test('a file of variables that another hides is named', async () => {
  const files = [
    'group_vars/all.yml',
    'group_vars/all/vault.yml',
    'group_vars/web.yml',
    'host_vars/a.yml',
    'host_vars/a.json',
  ];
  const { warnings } = await loadText('a', Object.fromEntries(files.map((file) => [file, '{}'])));
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining('/group_vars/all.yml is not read, because all is beside it'),
    expect.stringContaining('/host_vars/a.json is not read, because a.yml is beside it'),
  ]);
});
