import { afterAll, expect, test } from 'vitest';
import { etcdctl, expectEtcdOf, expectNoChanges, showLogsOnFailure } from '../support/ha.ts';
import { lab } from '../support/lab.ts';
import { addressOf, Rig } from '../support/rig.ts';

const rig = new Rig();
afterAll(() => rig.close());

/** Comes first on the PATH, and dies just before kubeadm would add the etcd member. */
const DYING_KUBEADM = `#!/bin/sh
[ "$1" = join ] || exec /usr/local/bin/kubeadm "$@"
/usr/local/bin/kubeadm "$@" --skip-phases=control-plane-join; exit 1`;

test('a join that died with its etcd member half added, and the quorum lost, is taken up', async () => {
  const [first, second] = await rig.boot(2);
  showLogsOnFailure([first, second]);
  rig.regroup({ masters: [first, second] });
  rig.set({ cluster_wait_seconds: 150 });
  await lab.sh(second, `printf %s '${DYING_KUBEADM}' >/usr/local/sbin/kubeadm; chmod +x /usr/local/sbin/kubeadm`);
  const { stdout } = await rig.slipway(['run', 'site']);
  expect(stdout).toContain('kubeadm join failed');
  await etcdctl(first, `member add ${second} --peer-urls=https://${addressOf(second)}:2380`).catch(String);
  await expect(etcdctl(first, 'endpoint health')).rejects.toThrow('unhealthy');

  await lab.sh(second, 'rm /usr/local/sbin/kubeadm');
  await rig.apply('site');
  await expectEtcdOf(first, second);
  await expectNoChanges(rig);
}, 480_000);
