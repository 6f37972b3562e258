import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { expectNothingToDo, noteIn, restoring } from '../support/backup.ts';
import { lab } from '../support/lab.ts';
import { Rig } from '../support/rig.ts';

const rig = new Rig();
afterAll(() => rig.close());

const KEYS = '/etc/encryption/keys.json';
const encryption = {
  apiVersion: 'apiserver.config.k8s.io/v1',
  kind: 'EncryptionConfiguration',
  resources: [
    {
      resources: ['secrets'],
      providers: [{ aescbc: { keys: [{ name: 'only', secret: randomBytes(32).toString('base64') }] } }],
    },
  ],
};
const apiServer = {
  extraArgs: { 'encryption-provider-config': KEYS },
  extraVolumes: [{ name: 'encryption', hostPath: KEYS, mountPath: KEYS, readOnly: true }],
};

test('every member of an external etcd gets the restored data, and encrypted Secrets can be read', async () => {
  const [controlPlane, ...members] = await rig.boot(3);
  const archive = join(rig.inventory, 'external.tar.gz');
  rig.regroup({ masters: [controlPlane], etcd: members });
  rig.set({ cluster_wait_seconds: 180, kubeadm_cluster_config: { apiServer } });
  await lab.sh(controlPlane, `mkdir /etc/encryption; echo '${JSON.stringify(encryption)}' >${KEYS}`);
  await rig.apply('site');
  await rig.kubectl('create configmap note --from-literal=text=kept');
  await rig.kubectl('create secret generic note --from-literal=text=kept');
  await rig.apply('backup', '-e', `backup_file=${archive}`);
  await rig.kubectl('delete configmap note');
  await lab.sh(controlPlane, 'rm -r /etc/encryption');

  await rig.apply(...restoring(archive));
  expect(await noteIn(rig)).toBe('kept');
  expect(await rig.kubectl('get secret note --output=jsonpath={.data.text}')).toBe(btoa('kept'));
  for (const member of members) await lab.sh(member, 'grep -q configmaps/default/note /var/lib/etcd/member/snap/db');
  await expectNothingToDo(rig);
});
