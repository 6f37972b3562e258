import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { tarOf } from '../../modules/content/support.ts';
import { lab } from '../support/lab.ts';
import { Rig } from '../support/rig.ts';

const PATIENTLY = { timeout: 120_000, interval: 500 };
const BIG = randomBytes(2_000_000);
const rig = new Rig();
let node = '';

beforeAll(async () => {
  [node] = await rig.boot(1);
  rig.regroup({ workers: [node] });
  const files = {
    big: BIG,
    'small.j2': 'new {{ 1 + 1 }}',
    'big.tgz': gzipSync(tarOf({ file: 'x'.repeat(2_000_000) })),
    'hello.sh': '#!/bin/sh\necho hello',
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(rig.inventory, name), content);
});
afterAll(() => rig.close());

function playbook(play) {
  const file = join(rig.inventory, 'play.yml');
  writeFileSync(file, JSON.stringify([{ hosts: 'all', become: true, gather_facts: false, ...play }]));
  return file;
}

const FILE = '/srv/small/file';
const entry = (fields) => ({ content: { name: fields.tag, manifest: [fields], download_on: 'node' } });
const SMALL_WRITES = [
  { copy: { content: 'new', dest: FILE } },
  { template: { src: 'small.j2', dest: FILE } },
  { lineinfile: { path: FILE, line: 'new', backup: true } },
  { blockinfile: { path: FILE, block: 'new' } },
  { replace: { path: FILE, regexp: 'old', replace: 'new' } },
  { ini_file: { path: FILE, section: 'a', option: 'b', value: 'c' } },
  entry({ name: 'small.j2', path: FILE, tag: 'j2t' }),
];
const BIG_WRITES = [
  { copy: { src: 'big', dest: FILE } },
  { copy: { src: '/srv/big', dest: FILE, remote_src: true } },
  { get_url: { url: 'file:///srv/big', dest: FILE, force: true } },
  { unarchive: { src: 'big.tgz', dest: '/srv/small' } },
  { unarchive: { src: '/srv/big.tgz', dest: '/srv/small', remote_src: true } },
  { archive: { path: '/srv/big', dest: FILE, format: 'gz' } },
  entry({ name: 'big', path: '/srv/small', tag: 'file' }),
  entry({ url: 'file:///srv/big.tgz', path: '/srv/small', tag: 'tar' }),
];

test('on a full disk, each way to write fails, says why, and leaves the old file alone', async () => {
  const untouched = `[ "$(cat ${FILE})" = old ] && [ "$(ls -A /srv/small | xargs)" = 'file filler' ]`;
  const refused = (write) => [
    { ...write, register: 'r', ignore_errors: true },
    { assert: { that: ['r is failed', "'No space left' in r.msg"], fail_msg: '{{ r }}' }, ignore_errors: true },
    { shell: `${untouched} || { ls -lA /srv/small; echo old >${FILE}; false; }`, ignore_errors: true },
  ];
  const tasks = [
    { copy: { src: '{{ item }}', dest: '/srv/' }, loop: ['big', 'big.tgz'] },
    { shell: `mkdir /srv/small && mount -t tmpfs -o size=1m tmpfs /srv/small && echo old >${FILE}` },
    { shell: 'head -c 500000 /dev/zero >/srv/small/filler' },
    ...BIG_WRITES.flatMap(refused),
    { shell: '! cat /dev/zero >>/srv/small/filler' },
    ...SMALL_WRITES.flatMap(refused),
    { shell: 'mount -o remount,size=20m /srv/small' },
    ...SMALL_WRITES,
    ...BIG_WRITES,
  ];
  const { stdout } = await rig.apply(playbook({ tasks }));
  expect(stdout).toContain(`ignored=${BIG_WRITES.length + SMALL_WRITES.length}`);
  expect(stdout).toContain('Free some disk space');
});

test('a host works with noexec on /tmp, /var/tmp and the homes', async () => {
  await lab.sh(
    node,
    `for folder in /tmp /var/tmp /root /home; do
      mount --bind $folder $folder; mount -o remount,bind,noexec $folder
    done
    cp /bin/true /tmp/true; ! /tmp/true`,
  );
  const saysHello = (task) => [{ ...task, register: 'r' }, { assert: { that: "r.stdout | trim == 'hello'" } }];
  const tasks = [
    ...saysHello({ script: 'hello.sh' }),
    ...saysHello({ script: 'hello.sh', become: false }),
    ...saysHello({ command: 'echo hello', async: 60, poll: 1 }),
    { command: 'echo hello', async: 60, poll: 0, register: 'job' },
    ...saysHello({ async_status: { jid: '{{ job.ansible_job_id }}' }, until: 'r.finished', retries: 30, delay: 1 }),
    { template: { src: 'small.j2', dest: '/tmp/small', validate: 'grep new %s' } },
    { unarchive: { src: 'big.tgz', dest: '/tmp' } },
  ];
  await rig.apply(playbook({ gather_facts: true, tasks }));
});

test.each([
  ['without', undefined],
  ['with a large', "{{ 'x' * 100000 }}"],
])("Ctrl-C ends root's command %s input, and frees the lock", async (_, stdin) => {
  await lab.sh(node, 'rm -f /run/pid');
  const tasks = [{ shell: { cmd: 'sleep 600 & echo $! >/run/pid; wait', stdin } }];
  const running = rig.slipway(['run', playbook({ lock: 'job', tasks })]);
  const pid = Number(await vi.waitFor(() => lab.sh(node, 'grep . /run/pid'), PATIENTLY));
  const note = await lab.sh(node, 'cat /run/slipway-locks/job.lock');
  await lab.run(['sh', '-c', `kill -INT ${/pid (\d+)/.exec(note)[1]}`]);
  expect(await running).toMatchObject({ code: 130, stdout: expect.stringContaining('PLAY RECAP') });
  await lab.sh(node, 'flock -n /run/slipway-locks/job.lock true');
  await vi.waitFor(() => lab.sh(node, `[ ! -e /proc/${pid} ]`), PATIENTLY);
});

test("a play's lock is held again after a reboot", async () => {
  const isHeld = { shell: '[ -s /run/slipway-locks/job.lock ] && ! flock -n /run/slipway-locks/job.lock true' };
  const tasks = [isHeld, { reboot: { reboot_timeout: 240 } }, isHeld];
  // A node cannot boot itself: its reboot only stops it.
  const bootOnceDown = async () => {
    await vi.waitFor(() => expect(lab.sh(node, 'true')).rejects.toThrow(), PATIENTLY);
    await vi.waitFor(() => lab.restart(node), PATIENTLY);
  };
  const [{ recap }] = await Promise.all([rig.apply(playbook({ lock: 'job', tasks })), bootOnceDown()]);
  expect(recap[node]).toMatchObject({ changed: 3, unreachable: 0 });
});
