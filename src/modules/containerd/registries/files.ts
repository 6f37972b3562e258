import { posix } from 'node:path';
import type { Scope } from '../../../template/scope.ts';
import { headersOf } from './access.ts';
import { pemsOf } from './pem.ts';
import type { Access, Registry } from './settings.ts';

export const HOSTS_FOLDER = '/etc/containerd/certs.d';
export const HEADING = '# Written by Slipway. To change it, set containerd_registry_mirrors.\n';

export interface RegistryFile {
  readonly path: string;
  readonly text: string;
  readonly isSecret: boolean;
}

/** One registry's hosts.toml, after the certificates that it names. */
export async function filesOf(registry: Registry, folder: string, scope: Scope): Promise<RegistryFile[]> {
  const files: RegistryFile[] = [];
  const keep = (name: string, text: string | undefined, isSecret: boolean) => {
    if (text === undefined) return undefined;
    const path = posix.join(folder, name);
    files.push({ path, text, isSecret });
    return path;
  };
  const tableOf = (access: Access, label: string) => {
    const { capabilities, skip_verify, override_path } = access;
    const [{ ca, client }, header] = [pemsOf(access, scope), headersOf(access)];
    return {
      capabilities,
      ca: keep(`slipway-${label}-ca.pem`, ca, false),
      client: keep(`slipway-${label}-client.pem`, client, true),
      skip_verify,
      override_path,
      header: Object.keys(header).length > 0 ? header : undefined,
    };
  };

  const own = tableOf(registry, 'server');
  const mirrors = registry.mirrors.map(({ url, capabilities = ['pull', 'resolve'], ...access }, index) => {
    return [url, tableOf({ ...access, capabilities }, `mirror${index + 1}`)] as const;
  });
  const { stringify } = await import('smol-toml');
  // containerd 1.6 passes over a file that has no `host` table, so there is one even if it is empty.
  const toml = stringify({ server: registry.server, ...own, host: Object.fromEntries(mirrors) });
  const hasHeaders = [own, ...mirrors.map(([, table]) => table)].some(({ header }) => header);
  keep('hosts.toml', `${HEADING}${toml.trim()}\n`, hasHeaders);
  return files;
}
