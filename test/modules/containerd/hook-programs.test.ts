import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkPrograms } from '../../../src/modules/containerd/spec/check-programs.ts';
import { localHost } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';

const STATIC = '\x7fELF\x02\0\0';
const DYNAMIC = `${STATIC}/lib64/ld-linux-x86-64.so.2\0`;

test.each([
  ['poststart', '#!/bin/sh -e\ntrue', 0o700, undefined],
  ['poststart', DYNAMIC, 0o755, undefined],
  ['poststart', undefined, 0, 'is not on the node'],
  ['poststart', '#!/bin/sh\n', 0o644, 'is not an executable file'],
  ['poststart', 'echo no first line', 0o755, 'is not an executable file'],
  ['poststart', '#!/bin/sh\r\n', 0o755, 'is a script whose interpreter is not on the node'],
  ['startContainer', STATIC, 0o755, undefined],
  ['startContainer', STATIC, 0o700, 'cannot be run by every user'],
  ['startContainer', DYNAMIC, 0o755, 'is not a statically linked program'],
  ['startContainer', '#!/bin/sh\n', 0o755, 'is not a statically linked program'],
] as const)('a %s hook of %j', async (stage, bytes, mode, fault) => {
  const path = join(scratch(), "a hook's program");
  if (bytes) writeFileSync(path, bytes, { mode });
  const faults = await checkPrograms([{ stage, hook: { path }, isInImage: false }], localHost());
  expect(faults.map(({ message }) => message)).toEqual(fault ? [`the ${stage} hook ${path} ${fault}`] : []);
});
