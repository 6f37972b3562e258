import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { node, read, sha256, tree } from '../modules/content/support.ts';
import { slipway } from '../support/cli.ts';
import { httpServer } from '../support/http-server.ts';
import { scratch } from '../support/scratch.ts';

const PLAY = `
- hosts: all
  connection: local
  gather_facts: false
  tasks:
    - content:
        manifest:
          "{{ url }}/": { name: tool, path: "{{ root }}/opt/bin/{{ phase }}", tag: install, sha256: "{{ digest }}" }
`;

test('processes that share a cache, folders and receipts each finish, and then find nothing to do', async () => {
  const tool = 'tool'.repeat(2 ** 18);
  const { url } = await httpServer({ '/tool': tool });
  const [cwd, root, cache, receipts] = [scratch({ 'play.yml': PLAY }), scratch(), scratch(), scratch()];
  const phases = ['a', 'b', 'c'];
  const runAll = async () => {
    const runs = phases.map((phase) => {
      const variables = JSON.stringify({ phase, url, root, digest: sha256(tool), content_receipts_dir: receipts });
      return slipway(['run', 'play.yml', '-i', 'node,', '-e', variables], { cwd, env: { SLIPWAY_CACHE: cache } });
    });
    return (await Promise.all(runs)).map(
      ({ stdout, stderr }) => /ok=1 +changed=\d/.exec(stdout)?.[0].at(-1) ?? stdout + stderr,
    );
  };

  expect(await runAll()).toEqual(['1', '1', '1']);
  expect(readdirSync(join(root, 'opt/bin'))).toEqual(phases);
  for (const phase of phases) expect(sha256(read(root, 'opt/bin', phase))).toBe(sha256(tool));
  expect(tree(join(cache, 'downloads'))).toEqual(['sha256', `sha256/${sha256(tool)}`]);
  expect(await runAll()).toEqual(['0', '0', '0']);
});

test.each([
  ['absent', []],
  ['stopped', []],
  ['starting', ['restart -- starting.service']],
  ['running', ['try-restart -- running.service']],
])('a new config reaches a unit that another phase has left %s', async (unit, expected) => {
  const { apply, systemctl } = node({ 'files/app.conf': 'new' });
  await apply(`config: { name: app.conf, path: "{{ root }}", tag: file, restart: ${unit} }`);
  expect(systemctl()).toEqual(expected);
});
