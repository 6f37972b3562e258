import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratch } from '../support/scratch.ts';
import { apply, changesIn, processesOn } from './support/cluster.ts';
import { lab } from './support/lab.ts';

beforeAll(() => lab.up(2));
afterAll(() => lab.down());

async function verify(...args: string[]) {
  const { code, stdout, stderr } = await lab.slipway(['verify', '--json', ...args]);
  expect(stderr).toBe('');
  const { findings, restarted, failures } = JSON.parse(stdout);
  expect(failures).toEqual([]);
  return { code, found: findings.map(({ hosts, path }) => `${hosts} ${path}`), restarted };
}

test('an edited config and a corrupt binary are named and mended, and only what uses them restarts', async () => {
  await apply('site');
  expect(await verify()).toEqual({ code: 0, found: [], restarted: [] });
  await lab.sh(
    'node2',
    `cd /etc/containerd; cp -p config.toml /tmp/old; tr t T </tmp/old >config.toml; touch -r /tmp/old config.toml
    printf junk | dd of=/opt/cni/bin/vlan bs=1 seek=4096 conv=notrunc 2>&1`,
  );
  const inodes = () => lab.sh('node2', 'ls -i /opt/cni/bin /usr/local/bin | grep -v " vlan$"');
  const [first, second, others] = await Promise.all([processesOn('node1'), processesOn('node2'), inodes()]);

  const found = ['node2 /etc/containerd/config.toml', 'node2 /opt/cni/bin/vlan'];
  expect(await verify()).toEqual({ code: 2, found, restarted: [] });
  expect(await verify('--repair')).toEqual({ code: 0, found, restarted: [{ unit: 'containerd', hosts: ['node2'] }] });

  const after = await processesOn('node2');
  expect(after.containerd).not.toBe(second.containerd);
  expect([after.kubelet, await inodes()]).toEqual([second.kubelet, others]);
  expect(await processesOn('node1')).toMatchObject({ containerd: first.containerd, kubelet: first.kubelet });
  expect(await verify('site')).toEqual({ code: 0, found: [], restarted: [] });
  expect(changesIn((await apply('site')).recap)).toEqual([0, 0]);
});

test("plain users' content is found without its playbook", async () => {
  const dir = scratch({ note: 'note' });
  const manifest = (path) => `content: { manifest: [{ name: note, path: ${path}, tag: file }] }`;
  const tasks = `[{ ${manifest('/tmp/login')} }, { ${manifest('/tmp/app')}, become: true, become_user: app }]`;
  writeFileSync(join(dir, 'own.yml'), `- { hosts: node2, gather_facts: false, tasks: ${tasks} }`);
  await lab.sh('node2', 'useradd -m app; chmod 700 ~app');
  await apply(join(dir, 'own.yml'));
  await lab.sh('node2', 'rm /tmp/login/note; chmod 0 /tmp/app/note');

  const found = ['node2 /tmp/app/note', 'node2 /tmp/login/note'];
  expect(await verify(join(dir, 'own.yml'))).toEqual({ code: 2, found, restarted: [] });
  expect(await verify('--repair')).toEqual({ code: 0, found, restarted: [] });
  expect(await lab.sh('node2', 'stat -c "%U %a" /tmp/app/note; cat /tmp/login/note')).toBe('app 644\nnote');
});

test('unsafe_writes edits a file that is a mount point', async () => {
  await lab.sh('node2', 'echo old >/tmp/real; touch /tmp/mounted; mount --bind /tmp/real /tmp/mounted');
  const task = '{ lineinfile: { path: /tmp/mounted, line: new, mode: "0640", unsafe_writes: "{{ unsafe }}" } }';
  const file = join(scratch({ 'a.yml': `- { hosts: node2, become: true, tasks: [${task}] }` }), 'a.yml');
  expect((await lab.slipway(['run', file, '-e', 'unsafe=no'])).stdout).toContain('set `unsafe_writes: true`');
  await apply(file, '-e', 'unsafe=yes');
  expect(await lab.sh('node2', 'cat /tmp/real; stat -c %a /tmp/real')).toBe('old\nnew\n640\n');
});
