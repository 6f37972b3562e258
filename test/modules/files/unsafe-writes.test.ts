import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { copy } from '../../../src/modules/files/copy/copy.ts';
import { localHost, runModule } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';

// Mounting takes root, so here `mv` only says what it would. test/cluster/verify.test.ts has a real mount point.
test.each([
  ['Device or resource busy', true, 'new'],
  ['Resource busy', true, 'new'],
  ['Device or resource busy', false, 'old'],
  ['Input/output error', true, 'old'],
])('where a rename fails with "%s", unsafe_writes: %s leaves the %s text', async (fault, unsafe_writes, text) => {
  const bin = scratch({ mv: `#!/bin/sh\necho "mv: cannot move: ${fault}" >&2; exit 1` });
  chmodSync(join(bin, 'mv'), 0o755);
  const host = localHost({ environment: { PATH: `${bin}:${process.env.PATH}` } });
  const dir = scratch({ hosts: 'old' });
  const dest = join(dir, 'hosts');
  const { failed } = await runModule(copy, { dest, content: 'new', mode: '0604', unsafe_writes }, { host });
  const isWritten = text === 'new';
  expect([failed, readFileSync(dest, 'utf8'), readdirSync(dir)]).toEqual([!isWritten, text, ['hosts']]);
  expect((statSync(dest).mode & 0o777) === 0o604).toBe(isWritten);
});
