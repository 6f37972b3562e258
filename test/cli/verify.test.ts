import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { slipway } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';

const HOSTS = '[masters]\nnode1\n[workers]\nnode2\nnode3\n[jenkins]\nci\n';

function site(hosts = HOSTS) {
  const cwd = scratch({
    hosts,
    note: 'note',
    'group_vars/all.yml': `
ansible_connection: local
home: "{{ playbook_dir }}/{{ inventory_hostname }}"
content_receipts_dir: "{{ home }}/receipts"`,
    'play.yml': `
- hosts: all
  gather_facts: false
  tasks: [content: { manifest: [{ name: note, path: "{{ playbook_dir }}/shared", tag: file }] }]
- { hosts: localhost, gather_facts: false, tasks: [fail: {}], tags: never }`,
  });
  return { cwd, command: (name, ...args) => slipway([name, '-i', 'hosts', ...args], { cwd }) };
}

test('says that there are no receipts, groups the same damage, and repairs it', async () => {
  const { cwd, command } = site();
  expect(await command('verify')).toMatchObject({ code: 2, stdout: expect.stringContaining('no host has a receipt') });
  await command('run', 'play.yml');
  rmSync(join(cwd, 'shared/note'));
  expect(await command('verify')).toEqual({
    code: 2,
    stderr: '',
    stdout: `node[1:3]\n  damaged   ${cwd}/shared/note: gone\n\nChecked 3 files on 3 hosts: 3 damaged. To mend them, add --repair.\n`,
  });
  expect(await command('verify', '--repair', '-l', 'ci')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1 repaired'),
  });
  expect(await command('verify', 'play.yml')).toMatchObject({
    code: 0,
    stdout: 'Checked 4 files on 4 hosts: all as installed.\n',
  });
});

test.each([
  [HOSTS, ['-l', '!node2'], ['node1', 'node3']],
  ['[web]\na\n[db]\nb\n', [], ['a', 'b']],
])('chooses the hosts of %j with %j', async (hosts, args, expected) => {
  const { stdout } = await site(hosts).command('verify', '--json', ...args);
  expect(JSON.parse(stdout)).toMatchObject({ status: 'empty', hosts: expected, withoutReceipts: expected });
});
