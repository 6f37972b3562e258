import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { scratch } from '../support/scratch.ts';
import { apply } from './support/cluster.ts';
import { lab } from './support/lab.ts';

beforeAll(() => lab.up(1));
afterAll(() => lab.down());

const PLAYBOOK = `
- hosts: all
  become: true
  tasks:
    - user: { name: kube, generate_ssh_key: true, ssh_key_type: ed25519 }
      register: made
    - authorized_key: { user: kube, key: "{{ made.ssh_public_key }}" }
    - copy: { dest: ~/note, content: hello }
      become_user: kube
    - command: useradd -m other
    - copy: { dest: ~/note, content: hello }
      become_user: other
    - file: { path: ~other/more, state: directory }
    - mount: { path: /srv/memory, src: tmpfs, fstype: tmpfs, state: mounted }
    - reboot: { reboot_timeout: 60 }
    - wait_for_connection:
    - shell: cat /proc/sys/kernel/random/boot_id >/srv/memory/boot
`;

const BOOT_ID = 'cat /proc/sys/kernel/random/boot_id';

test('a plan lists a reboot, and a run goes on after it', async () => {
  const playbook = `${scratch({ 'play.yml': PLAYBOOK })}/play.yml`;
  const before = await lab.sh('node1', BOOT_ID);
  const plan = await lab.slipway(['plan', playbook]);
  expect(plan.code, plan.stdout + plan.stderr).toBe(0);
  for (const line of ['reboot', '/home/kube/note']) expect(plan.stdout).toContain(line);
  expect(plan.stdout).not.toContain('~other');

  // A node cannot boot itself: its reboot only stops it.
  const bootOnceDown = async () => {
    await vi.waitFor(() => expect(lab.sh('node1', 'true')).rejects.toThrow(), { timeout: 60_000, interval: 500 });
    await lab.restart('node1');
  };
  const [{ recap }] = await Promise.all([apply(playbook), bootOnceDown()]);
  expect(recap.node1).toMatchObject({ changed: 9, unreachable: 0 });
  const after = await lab.sh('node1', 'mountpoint -q /srv/memory; cat /srv/memory/boot');
  expect(after).not.toBe(before);
  expect(after).toBe(await lab.sh('node1', BOOT_ID));
});
