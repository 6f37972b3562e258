import { expect, test } from 'vitest';
import { plan } from '../../support/play.ts';

const KEY = 'ssh-ed25519 AAAA me';

async function planOnBare(tasks: string) {
  const playbook = `- hosts: all\n  become: true\n  tasks:${tasks.replaceAll('\n', '\n  ')}`;
  return plan(playbook, { settings: { transport: 'ssh' }, options: { offline: true } });
}

test('later tasks find the user, the group and the home that a plan makes', async () => {
  const { lines, status } = await planOnBare(`
  - { name: group, group: { name: team } }
  - { name: user, user: { name: kube, home: /srv/kube, groups: [team, sudo], password: $6$salt$secret }, register: made }
  - { name: again, user: { name: kube, groups: team, append: true, password: $6$salt$secret } }
  - { name: key, authorized_key: { user: kube, key: ${KEY} } }
  - { name: tilde, file: { path: ~kube/.kube, state: directory, owner: kube } }
  - { name: become, become_user: kube, copy: { dest: ~/.kube/config, content: x } }
  - { name: command, become_user: kube, command: id }
  - { name: home, copy: { dest: "{{ made.home }}/note", content: x } }
  - { name: uid, file: { path: "/srv/{{ made.uid }}", state: directory } }
  - { name: entry, getent: { database: passwd } }
  - { name: fact, file: { path: "{{ ansible_facts.getent_passwd.kube[4] }}/x", state: directory } }`);
  expect(status).toBe('changes');
  expect(lines).toEqual([
    'group: add the group team',
    'user: add the user kube, in team, sudo',
    'user: set the password of kube',
    'key: create /srv/kube/.ssh',
    'key: create /srv/kube/.ssh/authorized_keys',
    'tilde: create /srv/kube/.kube',
    'become: create /srv/kube/.kube/config',
    'command: id',
    'home: create /srv/kube/note',
    'uid: after user',
    'fact: after a connection',
  ]);
});

test('a group that a command may make leaves the user, and its paths, known after apply', async () => {
  const { lines } = await planOnBare(`
  - { name: install, command: install-docker }
  - { name: user, user: { name: kube, groups: docker } }
  - { name: key, authorized_key: { user: kube, key: ${KEY} } }
  - { name: tilde, file: { path: ~kube/.kube, state: directory } }`);
  expect(lines).toEqual(['install: install-docker', 'user: after install', 'key: after user', 'tilde: after key']);
});

test.each([['user: { name: kube, groups: nowhere }'], [`authorized_key: { user: nobody-at-all, key: ${KEY} }`]])(
  'a plan fails where the run would: %s',
  async (task) => {
    expect((await planOnBare(`\n  - ${task}`)).status).toBe('failed');
  },
);

test('a reboot and a wait are listed, and the plan goes on', async () => {
  const { lines } = await planOnBare(`
  - { name: boot, reboot: { post_reboot_delay: 600 } }
  - { name: wait, wait_for_connection: { delay: 600 } }
  - { name: rename, hostname: { name: new.example.test } }
  - { name: facts, setup: }
  - { name: use, file: { path: "/srv/{{ ansible_hostname }}", state: directory } }
  - { name: swap, mount: { name: none, fstype: swap, state: absent } }`);
  expect(lines).toEqual([
    'boot: reboot',
    'wait: after boot',
    'rename: change /etc/hostname',
    'rename: set the host name to new.example.test',
    'use: create /srv/new',
  ]);
});
