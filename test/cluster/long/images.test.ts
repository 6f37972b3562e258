import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '../../../src/base/paths.ts';
import { startPod } from '../support/cluster.ts';
import { currentVariables, lacksMicromamba, NEWER, publishCurrent } from '../support/current.ts';
import { startDaemon } from '../support/daemon.ts';
import { lab } from '../support/lab.ts';
import { addressOf, Rig } from '../support/rig.ts';

const BUSYBOX = 'docker.io/library/busybox:latest';
const PAUSE = 'k8s.gcr.io/pause:3.2';
const UNUSED = 'k8s.gcr.io/kube-scheduler:v1.20.3';
const EXCLUDED = 'k8s.gcr.io/coredns:1.7.0';
const PASSWORD = `it's "$ecret": \\ é`;
const TEXT = `a,b=c 'd' "e" $(f) --env`;

const summariesIn = (plan) => plan.tasks.flatMap(({ changes }) => changes.map(({ summary }) => summary));
const namesOn = async (node, namespace = 'k8s.io') =>
  (await lab.sh(node, `ctr -n ${namespace} images ls -q`)).split('\n').filter(Boolean);

/** Plans and runs tasks on a rig's nodes. */
function playsOn(rig: Rig) {
  const [file, saved] = ['play.json', 'results.json'].map((name) => join(rig.inventory, name));
  const write = (tasks) => {
    writeFileSync(file, JSON.stringify([{ hosts: 'all', become: true, gather_facts: false, tasks }]));
    return file;
  };
  const run = async (...tasks) => {
    const content = `{{ [${tasks.map((_, index) => `result${index}`)}] | to_json }}`;
    const save = { copy: { content, dest: saved }, delegate_to: 'localhost', become: false };
    await rig.apply(write([...tasks.map((task, index) => ({ ...task, register: `result${index}` })), save]));
    return JSON.parse(readFileSync(saved, 'utf8'));
  };
  const plan = (...tasks) => rig.plan(write(tasks));
  return { write, run, plan };
}

describe.concurrent.for(['1.6', '2.1'])('containerd %s', (version) => {
  const rig = new Rig();
  const { write, run, plan } = playsOn(rig);
  const story = test.sequential.skipIf(version === '2.1' && lacksMicromamba);
  const image = (parameters) => ({ containerd_image: parameters });
  const web = (parameters = {}) => ({ containerd_container: { name: 'web', namespace: 'apps', ...parameters } });
  const serve = 'trap "exit 3" TERM; sleep 1; echo "$1|$GREETING"; httpd -p 8080 -h /srv; echo up; sleep 999 & wait';
  const settings = {
    image: 'busybox',
    command: ['sh', '-c', serve, 'sh', '--env'],
    env: { GREETING: TEXT },
    mounts: [{ source: '/srv/a, b', target: '/srv', read_only: true }],
    memory: '64M',
    cpus: 0.5,
  };
  const ready = { log: 'up', port: 8080, command: 'wget -qO- 127.0.0.1:8080' };
  let node: string;
  let variables = {};

  afterAll(() => rig.close());

  story('a plan for a bare node sees its own earlier tasks', async () => {
    if (version === '2.1') {
      await publishCurrent();
      variables = currentVariables(NEWER);
    }
    [node] = await rig.boot(1);
    rig.regroup({ masters: [node] });
    rig.set(variables);
    await lab.sh(node, `mkdir '/srv/a, b'; echo served >'/srv/a, b/index.html'`);
    const file = write([web({ ...settings, ready }), web({ state: 'paused' }), web({ state: 'absent' })]);
    const planned = await rig.plan('containerd', file);
    expect.soft(planned.failures).toEqual([]);
    expect
      .soft(summariesIn(planned).slice(-5))
      .toEqual([
        `pull ${BUSYBOX} into apps`,
        ...['create', 'start', 'pause', 'remove'].map((verb) => `${verb} the container web in apps`),
      ]);
    await rig.apply('cgroups', 'containerd');
    expect(await lab.sh(node, 'ctr -v')).toContain(version);
  });

  story('a container is started, awaited, paused, resumed, made anew, stopped and removed', async () => {
    const [started, again, asked, paused, resumed] = await run(
      web({ ...settings, ready }),
      web({ ...settings, ready }),
      web({ exec: ['sh', '-c', 'cat /srv/index.html; echo "$0" >&2', TEXT] }),
      web({ state: 'paused' }),
      web({ ready }),
    );
    expect(started).toMatchObject({ changed: true, status: 'running', log_lines: [`--env|${TEXT}`, 'up'] });
    for (const figure of ['cpu_seconds', 'memory_bytes', 'processes']) expect(started.usage[figure]).toBeGreaterThan(0);
    expect(again).toMatchObject({ changed: false, pid: started.pid });
    expect(asked).toMatchObject({ rc: 0, stdout: 'served', stderr: TEXT });
    expect(paused).toMatchObject({ changed: true, status: 'paused' });
    expect(resumed).toMatchObject({ changed: true, status: 'running', pid: started.pid });
    expect((await plan(web({ ...settings, ready }))).status).toBe('unchanged');

    const tasks = [
      web({ ...settings, env: {}, ready }),
      web({ state: 'paused' }),
      web({ state: 'stopped' }),
      web({ state: 'stopped' }),
      web({ ready }),
      web({ state: 'absent' }),
      web({ state: 'absent' }),
    ];
    const verbs = summariesIn(await plan(...tasks)).map((summary) => summary.split(' ')[0]);
    expect(verbs).toEqual(['remove', 'create', 'start', 'pause', 'stop', 'start', 'remove']);
    const results = await run(...tasks);
    expect(results.map(({ changed }) => changed)).toEqual([true, true, true, false, true, true, false]);
    expect(results[2]).toMatchObject({ status: 'stopped', pid: 0, usage: null, logs: '--env|\nup' });
    expect(await lab.sh(node, 'ctr -n apps containers ls -q; ls /var/log/slipway/containers/apps')).toBe('');
  });

  story('a container that is never ready fails with its log, and holds its image', async () => {
    const failing = (task) => ({ ...task, ignore_errors: true });
    const [ended, late, failed, held, , removed] = await run(
      failing(web({ image: 'busybox', command: 'sh -c "echo broken"', ready: { port: 80 } })),
      failing(web({ image: 'busybox', command: 'sleep 999', ready: { command: 'false', timeout: 1 } })),
      failing(web({ exec: 'sh -c "exit 7"' })),
      failing(image({ name: 'busybox', namespace: 'apps', state: 'absent' })),
      web({ state: 'absent', stop_timeout: 1 }),
      image({ name: 'busybox', namespace: 'apps', state: 'absent' }),
    );
    expect(ended).toMatchObject({ failed: true, msg: 'web ended before it was ready', logs: 'broken' });
    expect(late.msg).toBe('Waited 1 s for `false` to succeed in web');
    expect(failed).toMatchObject({ failed: true, rc: 7 });
    expect(held.msg).toBe(`${BUSYBOX} is in use by web`);
    expect(removed.removed).toEqual([BUSYBOX]);
  });

  story('an image is pulled, pinned, imported and removed with all its names', async () => {
    const save = `ctr -n k8s.io images export ${version === '2.1' ? '--local' : ''} /tmp/busybox.tar ${BUSYBOX}`;
    const exported = { shell: `${save} && gzip </tmp/busybox.tar >/tmp/busybox.tgz` };
    const local = join(rig.inventory, 'busybox.tgz');
    const results = await run(
      image({ name: 'busybox', pinned: true }),
      image({ name: 'busybox', pinned: true, pull: 'always' }),
      exported,
      { fetch: { src: '/tmp/busybox.tgz', dest: local, flat: true } },
      image({ src: local, namespace: 'other' }),
      image({ src: '/tmp/busybox.tgz', remote_src: true, namespace: 'other' }),
      image({ name: 'busybox', state: 'absent' }),
    );
    expect(results.map(({ changed }) => changed)).toEqual([true, false, true, true, true, false, true]);
    expect(results[4]).toMatchObject({ name: BUSYBOX, digest: results[0].digest });
    expect(await namesOn(node)).toEqual([]);
  });

  story('prune removes what it planned, and keeps the rest', async () => {
    const [{ bytes }] = await run(
      ...[UNUSED, PAUSE, EXCLUDED, BUSYBOX].map((name) => image({ name })),
      { containerd_container: { name: 'idle', namespace: 'k8s.io', image: 'busybox', state: 'stopped' } },
      // Its name goes to another image, and only the container's layers are left to tell.
      { command: `ctr -n k8s.io images tag --force ${PAUSE} ${BUSYBOX}` },
    );
    rig.set({ ...variables, prune_exclude: ['*/coredns'] });
    const before = await namesOn(node);
    const [change, ...others] = (await rig.plan('prune-images')).tasks.flatMap(({ changes }) => changes);
    expect(others).toEqual([]);
    expect(change.summary).toBe(`remove 1 image of ${bytes} bytes from k8s.io`);
    expect(change.diff).toContain(`-${UNUSED}  ${bytes} bytes`);
    expect((await rig.apply('prune-images')).stdout).toContain(`1 image of ${bytes} bytes removed, 3 kept`);
    const after = await namesOn(node);
    expect(before.filter((name) => !after.includes(name))).toEqual([UNUSED, expect.stringMatching(/^sha256:/)]);
    expect((await rig.plan('prune-images')).status).toBe('unchanged');
  });

  story('an imported image goes only when that is asked for and confirmed', async () => {
    const args = ['prune-images', '-e', 'prune_namespace=other'];
    expect((await rig.apply(...args)).stdout).toContain('1 imported and unused');
    expect((await rig.slipway(['run', ...args, '-e', 'prune_imported=true'])).code).toBe(2);
    expect(await namesOn(node, 'other')).toEqual([BUSYBOX]);
    await rig.apply(...args, '-e', 'prune_imported=true confirm=prune-images');
    expect(await namesOn(node, 'other')).toEqual([]);
  });

  story("a pull follows certs.d and the daemon's proxy, and logs in", async ({ onTestFinished }) => {
    const script = packagePath('test/cluster/support/private-registry.js');
    const proxy = await startDaemon(['node', script], /listening at (\S+)/, { LOGIN: `ops:${PASSWORD}` });
    onTestFinished(proxy.stop);
    await lab.sh(
      node,
      `mkdir -p /etc/containerd/certs.d/private.test /etc/systemd/system/containerd.service.d
      printf 'server = "http://behind-proxy.test"\\n[host]\\n' >/etc/containerd/certs.d/private.test/hosts.toml
      printf '[Service]\\nEnvironment=HTTP_PROXY=${proxy.address}\\n' >/etc/systemd/system/containerd.service.d/own.conf
      systemctl daemon-reload; systemctl restart containerd`,
    );
    const pull = (password) => image({ name: 'private.test/pause:3.2', namespace: 'apps', username: 'ops', password });
    const [refused, pulled] = await run({ ...pull('wrong one'), ignore_errors: true }, pull(PASSWORD));
    expect(refused.msg).toMatch(/401|authoriz/i);
    expect(JSON.stringify(refused)).not.toContain('wrong one');
    expect(pulled.changed).toBe(true);
  });
});

describe('a cluster', () => {
  const rig = new Rig();
  const { run } = playsOn(rig);
  const TIMER_FILES = 'ls /etc/systemd/system /usr/local/sbin | grep -c slipway-prune || true';
  const pullSpare = () => run(...[UNUSED, EXCLUDED].map((name) => ({ containerd_image: { name } })));
  let node: string;

  beforeAll(async () => {
    [node] = await rig.boot(1);
    rig.regroup({ masters: [node] });
    await rig.apply('site');
    await pullSpare();
  });
  afterAll(() => rig.close());

  test("a list is held to the same rules, and pods' images stay", async () => {
    await startPod('web', node, node);
    const before = await namesOn(node);
    const { stdout, stderr } = await rig.apply('prune-images', '-e', `prune_images=busybox,${PAUSE},${UNUSED}`);
    expect(stdout + stderr).toContain(`${BUSYBOX} stays: it is used`);
    expect(stdout + stderr).toContain(`${PAUSE} stays: it is pause`);
    const after = await namesOn(node);
    expect(before.filter((name) => !after.includes(name))).toEqual([UNUSED, expect.stringMatching(/^sha256:/)]);
  });

  test('the timer follows the rules, and goes with its setting', async () => {
    rig.set({ prune_exclude: [EXCLUDED], prune_schedule: 'sometimes' });
    expect((await rig.slipway(['run', 'prune-images'])).stdout).toMatch(/systemd does not take for a time/);
    rig.set({ prune_exclude: [EXCLUDED], prune_schedule: 'yearly' });
    const before = await namesOn(node);
    await rig.apply('prune-images');
    expect((await rig.plan('prune-images')).status).toBe('unchanged');
    await pullSpare();
    await lab.sh(node, 'systemctl is-active slipway-prune-images.timer; systemctl start slipway-prune-images');
    expect(await namesOn(node)).toEqual(before);
    expect(await rig.kubectl('get pod web --no-headers')).toMatch(/Running +0/);
    rig.set({});
    await rig.apply('prune-images');
    expect(await lab.sh(node, TIMER_FILES)).toBe('0\n');
    expect(await namesOn(node)).not.toContain(EXCLUDED);
  });

  test('a share of the nodes may fail, and filtered ones do not count', async () => {
    const hosts = join(rig.inventory, 'hosts');
    writeFileSync(
      hosts,
      `[workers]\nshut ansible_host=${addressOf(node)} ansible_port=1\n${readFileSync(hosts, 'utf8')}`,
    );
    const { code, stdout, stderr } = await rig.slipway(['run', 'prune-images']);
    expect(code).toBe(2);
    expect(stdout + stderr).toContain('succeeded on 1 of 2 nodes, which is less than 100%');
    expect((await rig.apply('prune-images', '-e', 'prune_success_percent=50')).stdout).toContain('on 1 of 2 nodes');
    expect((await rig.apply('prune-images', '-e', 'prune_nodes=masters')).stdout).toContain('on 1 of 1 nodes');
    rig.regroup({ masters: [node] });
  });

  test('reset takes the timer away', async () => {
    await rig.apply('prune-images', '-e', 'prune_schedule=yearly');
    expect(await lab.sh(node, TIMER_FILES)).toBe('3\n');
    await rig.apply('reset', '-e', 'confirm=reset');
    expect(await lab.sh(node, TIMER_FILES)).toBe('0\n');
  });
});
