import type { Host } from '../../../host/host.ts';
import { ModuleError } from '../../module.ts';
import { ensureKeyFile } from '../key-file.ts';
import { certificatesDir, type Fields, fieldsOf } from '../settings/settings.ts';

/** What every control plane has alike. kubeadm issues the rest from these. */
function sharedFiles(cluster: Fields): string[] {
  const { external } = fieldsOf(cluster.etcd);
  const authorities = ['ca', 'front-proxy-ca', ...(external ? [] : ['etcd/ca'])];
  const files = [...authorities.flatMap((name) => [`${name}.crt`, `${name}.key`]), 'sa.key', 'sa.pub'];
  return files.map((file) => `${certificatesDir(cluster)}/${file}`);
}

/** A control plane may have been given a client certificate of its own. */
function externalEtcdFiles(cluster: Fields): string[] {
  const { caFile, certFile, keyFile } = fieldsOf(fieldsOf(cluster.etcd).external);
  return [caFile, certFile, keyFile].filter((path) => typeof path === 'string');
}

/**
 * Copies the cluster's keys from one control plane to another, over SSH. Unlike kubeadm's upload, this leaves no copy in
 * the cluster.
 */
export async function copySharedKeys(from: Host, to: Host, cluster: Fields): Promise<void> {
  const shared = sharedFiles(cluster);
  const files = await Promise.all(
    [...shared, ...externalEtcdFiles(cluster)].map(async (path) => {
      const [bytes, own] = await Promise.all([from.read(path), to.read(path)]);
      if (!bytes)
        throw new ModuleError(`The leading control plane has no ${path}, which a new one needs`, {
          mend: 'Put it back there, from another control plane or a backup.',
        });
      if (own && !own.equals(bytes) && shared.includes(path))
        throw new ModuleError(`Its ${path} is another cluster's`, { mend: 'Reset this host, and run again.' });
      return own ? [] : [{ path, bytes }];
    }),
  );
  for (const { path, bytes } of files.flat()) await ensureKeyFile(to, path, bytes);
}
