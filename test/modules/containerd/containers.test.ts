import { describe, expect, test } from 'vitest';
import { containerdContainer } from '../../../src/modules/containerd/containers/container.ts';
import { parseUsage } from '../../../src/modules/containerd/containers/observe.ts';
import { fingerprintOf, settingsOf } from '../../../src/modules/containerd/containers/settings.ts';
import { parseContainers } from '../../../src/modules/containerd/containers/store.ts';
import { containerdImage } from '../../../src/modules/containerd/images/image.ts';
import { toDict } from '../../../src/template/value.ts';
import { digest, hasRealCtr, standInCtr } from '../../support/ctr.ts';
import { localHost, runModule } from '../../support/module.ts';
import { plan } from '../../support/play.ts';

const WEB = 'docker.io/library/web:1';

test("a container's status is its task's", () => {
  const containers = parseContainers(`CONTAINER    IMAGE    RUNTIME
TASK    a:1    io.containerd.runc.v2
held    a:1    io.containerd.runc.v2
ended   a:1    io.containerd.runc.v2
new     -      io.containerd.runc.v2
TASK     PID    STATUS    
TASK     10     RUNNING
held     11     PAUSED
ended    12     STOPPED
`);
  expect([...containers.values()].map(({ name, status, pid, hasTask }) => [name, status, pid, hasTask])).toEqual([
    ['TASK', 'running', 10, true],
    ['held', 'paused', 11, true],
    ['ended', 'stopped', 0, true],
    ['new', 'stopped', 0, false],
  ]);
});

test.each([
  ['v1', { cpu: { usage: { total: 1.5e9 } }, memory: { usage: { usage: 4096 } }, pids: { current: 2 } }],
  ['v2', { cpu: { usage_usec: 1.5e6 }, memory: { usage: 4096 }, pids: { current: 2 } }],
])('usage is read from cgroup %s', (_, metrics) => {
  expect(parseUsage(JSON.stringify(metrics))).toEqual({ cpu_seconds: 1.5, memory_bytes: 4096, processes: 2 });
});

test('settings become flags, but for the environment', () => {
  const mounts = [{ source: '/a, "b"', target: '/c', read_only: true }];
  const { flags, environment } = settingsOf(WEB, {
    env: toDict({ KEY: 'secret' }),
    mounts,
    memory: '1.5G',
    cpus: 0.25,
  });
  expect(environment).toBe('KEY=secret\n');
  expect(flags).toEqual([
    '--mount="type=bind","src=/a, ""b""","dst=/c","options=rbind:ro"',
    '--memory-limit=1610612736',
    '--cpu-period=100000',
    '--cpu-quota=25000',
  ]);
});

test("a variable's value makes a container anew, and its place does not", () => {
  const fingerprint = (env) => fingerprintOf(settingsOf(WEB, { env: toDict(env) }));
  expect(fingerprint({ A: 1, B: 2 })).toBe(fingerprint({ B: 2, A: 1 }));
  expect(fingerprint({ A: 1, B: 2 })).not.toBe(fingerprint({ A: 1, B: 3 }));
});

describe.skipIf(hasRealCtr)('on a node', () => {
  const names = [WEB, `docker.io/library/web@${digest('web')}`, digest('web config')];
  const images = [{ id: 'web', names }];

  async function run(module, args, containers = []) {
    const { environment, removed } = standInCtr({ images, containers });
    return { result: await runModule(module, args, { host: localHost({ environment }) }), removed: removed() };
  }

  test.each([
    [{ name: 'a b' }, 'letters and digits'],
    [{}, 'has no container web'],
    [{ state: 'paused', exec: 'true' }, 'take `state: started`'],
    [{ ready: { timeout: 1 } }, 'takes a `command`, a `port` or a `log`'],
    [{ image: WEB, memory: 'lots' }, 'a size such as 256M'],
    [{ image: WEB, env: { A: 'b\nC=d' } }, 'more than one line'],
    [{ image: WEB, mounts: [{ source: '/no/such', target: '/a' }] }, 'Cannot mount /no/such'],
    [{ image: 'other', pull: 'never' }, 'has no image docker.io/library/other:latest'],
    [{ image: WEB, username: 'ops' }, 'both `username` and `password`'],
  ])('a container with %j is refused', async (args, message) => {
    const { result } = await run(containerdContainer, { name: 'web', ...args });
    expect(result).toMatchObject({ failed: true, msg: expect.stringContaining(message) });
  });

  test('a plan follows a container through its states', async () => {
    const { environment } = standInCtr({ images });
    const tasks = ['started', 'started', 'paused', 'started', 'stopped', 'absent', 'absent'].map((state) => ({
      name: state,
      containerd_container: { name: 'web', image: 'web:1', state },
    }));
    const { lines } = await plan(JSON.stringify([{ hosts: 'all', environment, tasks }]));
    expect(lines.map((line) => line.replace(' the container web in default', ''))).toEqual([
      'started: create',
      'started: start',
      'paused: pause',
      'started: resume',
      'stopped: stop',
      'absent: remove',
    ]);
  });

  test('an image goes with the names that Kubernetes added, and only by force while it is used', async () => {
    const [args, users] = [{ name: 'web:1', state: 'absent' }, [{ name: 'site', image: WEB }]];
    expect((await run(containerdImage, args)).removed).toEqual(names);
    expect(await run(containerdImage, args, users)).toMatchObject({
      result: { msg: `${WEB} is in use by site` },
      removed: [],
    });
    expect((await run(containerdImage, { ...args, force: true }, users)).removed).toEqual(names);
  });
});
