import type { Host } from '../../../host/host.ts';
import { linesOf } from './lines.ts';

/** Root's and the login user's. */
export async function usersKubeconfigs(host: Host): Promise<string[]> {
  const homes = await linesOf(host, 'getent passwd root $SUDO_USER | cut -d : -f 6 | sort -u');
  return homes.map((home) => `${home}/.kube/config`);
}

/** Removes a kubeconfig if every cluster in it is the one with this authority. */
export async function removeKubeconfig(host: Host, path: string, authority: Buffer): Promise<void> {
  const text = (await host.read(path))?.toString() ?? '';
  const servers = text.match(/^\s*server:/gm) ?? [];
  const ours = [...text.matchAll(/^\s*certificate-authority-data: (\S+)/gm)].filter(
    ([, data = '']) => Buffer.from(data, 'base64').toString().trim() === authority.toString().trim(),
  );
  if (ours.length > 0 && ours.length === servers.length) await host.apply({ kind: 'remove', path });
}
