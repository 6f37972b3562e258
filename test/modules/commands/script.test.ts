import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { raw } from '../../../src/modules/commands/raw.ts';
import { script } from '../../../src/modules/commands/script.ts';
import { localHost, runModule } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';

const FILES = {
  'files/say it.sh': '#!/bin/sh\nprintf "%s|" "$@"; echo; exit "${CODE:-0}"',
  'files/plain': 'ls',
  'files/text': 'only text',
};

test.each([
  [{ cmd: `'say it.sh' a "b c" $((1+1))` }, { changed: true, rc: 0, stdout: 'a|b c|2|\n' }],
  [{ cmd: 'plain', chdir: '$HERE' }, { stdout_lines: ['files'] }],
  [{ cmd: 'text', executable: 'head -c 4' }, { stdout: 'only' }],
  [
    { cmd: 'text', executable: 'false' },
    { failed: true, rc: 1, msg: 'non-zero return code' },
  ],
  [
    { cmd: 'plain', creates: '$HERE/fil*' },
    { changed: false, skipped: true },
  ],
  [
    { cmd: 'plain', removes: '$HERE/none' },
    { changed: false, skipped: true },
  ],
  [{ cmd: 'none' }, { failed: true, msg: "Cannot find 'none' on the controller" }],
])('script %j leaves nothing behind', async (args, expected) => {
  const [HERE, TMPDIR] = [scratch(FILES), scratch()];
  const host = localHost({ environment: { HERE, TMPDIR } });
  expect(await runModule(script, args, { host, searchPath: [HERE] })).toMatchObject(expected);
  expect(readdirSync(TMPDIR)).toEqual([]);
});

test.each([
  [{ cmd: 'echo a | tr a b' }, { changed: true, stdout: 'b\n', stdout_lines: ['b'] }],
  [
    { cmd: 'echo $0; exit 3', executable: 'bash' },
    { failed: true, rc: 3, stdout: 'bash\n' },
  ],
])('raw %j', async (args, expected) => {
  expect(await runModule(raw, args)).toMatchObject(expected);
});
