import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withNodes } from '../differential/harness/shared-lab.ts';
import { taskEnds } from '../differential/harness/slipway.ts';
import { scratch } from '../support/scratch.ts';
import { lab } from './support/lab.ts';

const SITE = 'https://pkgs.k8s.io/core:/stable:/v1.20/deb/';

const INSTALL = `
    - apt: { name: cri-tools=1.20.*, update_cache: true }
    - dpkg_selections: { name: cri-tools, selection: hold }`;

const WAYS = {
  'a key for every source': `
    - apt_key: { url: "${SITE}Release.key" }
    - apt_repository: { repo: "deb ${SITE} /" }`,
  'an armored keyring': `
    - apt_key: { url: "${SITE}Release.key", keyring: /etc/apt/keyrings/k.asc }
    - apt_repository: { repo: "deb [signed-by=/etc/apt/keyrings/k.asc] ${SITE} /", update_cache: false }`,
  deb822: `
    - deb822_repository: { name: kubernetes, uris: "${SITE}", suites: /, signed_by: "${SITE}Release.key" }`,
};

/** Runs or plans tasks on one node, and gives how each ended. */
async function play(node: string, tasks: string, ...flags: string[]) {
  const cwd = scratch({ 'play.yml': `- hosts: ${node}\n  become: true\n  gather_facts: false\n  tasks:${tasks}\n` });
  const { stdout, stderr } = await lab.slipway([...flags, 'play.yml', '--events', 'events'], { cwd });
  const lines = readFileSync(join(cwd, 'events'), 'utf8').trim().split('\n');
  const statuses = taskEnds(lines.map((line) => JSON.parse(line))).map(({ status }) => status);
  return { statuses, said: stdout + stderr + lines.join('\n') };
}

test('a plan foresees each way to install from a new repository', () =>
  withNodes(Object.keys(WAYS).length, async (nodes) => {
    const tryWay = async (way: string, node: string) => {
      const tasks = way + INSTALL;
      const all = (status: string) => tasks.match(/^ +- /gm)?.map(() => status);
      for (const [command, status] of [
        ['run --check', 'changed'],
        ['run', 'changed'],
        ['run', 'ok'],
      ]) {
        const { statuses, said } = await play(node, tasks, ...command.split(' '));
        expect(statuses, said).toEqual(all(status));
      }
      expect(await lab.sh(node, 'apt-mark showhold')).toBe('cri-tools\n');
    };
    await Promise.all(Object.values(WAYS).map((way, index) => tryWay(way, nodes[index].name)));
  }));

const HOLDER = `import fcntl, signal
lock = open("/var/lib/dpkg/lock-frontend", "w")
fcntl.lockf(lock, fcntl.LOCK_EX)
open("/run/held", "w")
signal.pause()`;

test("apt waits for dpkg's lock, and names its holder", () =>
  withNodes(1, async ([{ name }]) => {
    await lab.sh(
      name,
      `apt-get -q update; systemd-run --unit holder python3 -c '${HOLDER}'; until [ -e /run/held ]; do sleep 0.1; done`,
    );
    const holder = `process ${(await lab.sh(name, 'systemctl show --value -p MainPID holder')).trim()} (python3)`;
    const tasks = `
    - { dpkg_selections: { name: curl, selection: hold, lock_timeout: 0 }, ignore_errors: true }
    - command: systemd-run --on-active=5 --timer-property=AccuracySec=1 systemctl stop holder
    - apt: { name: hello }`;
    const { statuses, said } = await play(name, tasks, 'run');
    expect(said).toContain(`${holder} holds the package lock`);
    expect(said).toContain(`Waiting for ${holder} to release`);
    expect(statuses.at(-1), said).toBe('changed');
  }));
