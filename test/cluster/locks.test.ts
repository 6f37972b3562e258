import { afterAll, beforeAll, expect, test } from 'vitest';
import { apply, changesIn } from './support/cluster.ts';
import { lab } from './support/lab.ts';

const PHASES = ['system', 'containerd', 'cgroups', 'kubernetes'];
const PACKAGES = ['-e', 'kubernetes_source=packages'];
const PATIENTLY = { timeout: 60_000 };

beforeAll(() => lab.up(1));
afterAll(() => lab.down());

test('four processes prepare a bare node at once, two of them with apt', async () => {
  await Promise.all(PHASES.map((phase) => apply(phase, ...PACKAGES)));
  expect(await lab.sh('node1', 'crictl --runtime-endpoint unix:///run/containerd/containerd.sock info')).toContain(
    '"SystemdCgroup": true',
  );
  expect(changesIn((await apply(...PHASES, ...PACKAGES)).recap)).toEqual([0]);
  expect(await lab.sh('node1', 'stat -c "%a %U" /run/slipway-locks/system.lock')).toBe('600 root\n');
});

test('a second run of a phase is told who holds the lock, and gets it once that run is killed', async () => {
  // The first run stays in its phase for as long as this unit takes to stop.
  await lab.sh('node1', "systemd-run --unit slow --property 'ExecStop=/bin/sleep 60' sleep 600");
  const env = { BUILD_URL: 'https://jenkins.example/job/7/' };
  const first = lab.slipway(['run', 'system', '-e', '{"system_services_off": ["slow"]}'], { env });
  await expect.poll(() => lab.sh('node1', 'systemctl show --property SubState slow'), PATIENTLY).toContain('=stop');

  const second = await lab.slipway(['run', 'system', '-e', 'lock_timeout=0']);
  const told = /lock 'system' on node1 is held by \S+@\S+ \(pid (\d+), \S+system\.yml, since \S+, \S+job\/7\/\)/;
  expect(second).toMatchObject({ code: 2, stdout: expect.stringMatching(told) });

  await lab.run(['sh', '-c', `kill -KILL ${told.exec(second.stdout)?.[1]}`]);
  expect((await first).code).not.toBe(0);
  await apply('system', '-e', 'lock_timeout=5');
});
