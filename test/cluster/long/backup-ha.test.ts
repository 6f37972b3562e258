import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { expectNothingToDo, noteIn, restoring } from '../support/backup.ts';
import { lab } from '../support/lab.ts';
import { Rig } from '../support/rig.ts';

const rig = new Rig();
afterAll(() => rig.close());

test('the survivor gives a backup without a quorum, and a restore brings both back', async () => {
  const [first, second, third] = await rig.boot(3);
  const archive = join(rig.inventory, 'rescued.tar.gz');
  rig.regroup({ masters: [first, second] });
  rig.set({ cluster_wait_seconds: 180 });
  await rig.apply('site');
  await rig.kubectl('create configmap note --from-literal=text=kept');
  await lab.kill(second);

  rig.regroup({ masters: [second, first] });
  const { stdout, stderr } = await rig.apply('backup', '-e', `backup_file=${archive}`);
  expect(stdout + stderr).toContain(`Going on without ${second}`);

  rig.regroup({ masters: [third, first] });
  await rig.apply(...restoring(archive));
  expect(await noteIn(rig)).toBe('kept');
  await lab.sh(third, 'grep -q configmaps/default/note /var/lib/etcd/member/snap/db');
  await expectNothingToDo(rig);
});
