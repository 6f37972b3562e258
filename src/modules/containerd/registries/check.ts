import { posix } from 'node:path';
import { SlipwayError } from '../../../base/errors.ts';
import type { Host } from '../../../host/host.ts';
import { str } from '../../../template/python/str.ts';
import type { Scope } from '../../../template/scope.ts';
import { isDict, type Value } from '../../../template/value.ts';
import type { NodeSettings } from '../../kubernetes/preflight/node-settings.ts';
import type { Unmet } from '../../kubernetes/preflight/problem.ts';
import { isAtLeast, parseVersion } from '../../kubernetes/version.ts';
import { setting } from '../../setting.ts';
import { readNamed } from '../named-settings.ts';
import { checkAccess, secretsOf } from './access.ts';
import { HEADING, HOSTS_FOLDER } from './files.ts';
import { pemsOf } from './pem.ts';
import { type Access, CATCH_ALL, REGISTRIES } from './settings.ts';

const { variable } = REGISTRIES;

/** A node's registries, and all that is wrong with them. From here on their secrets are masked. */
export async function wantedRegistries(
  { variables, reach, conceal }: Omit<NodeSettings, 'node'>,
  folder = HOSTS_FOLDER,
) {
  const { settings: registries, faults } = readNamed(variables, REGISTRIES);
  if (registries.size === 0) return { registries, faults };
  const containerd = parseVersion(setting(variables, 'containerd_version') ?? '');
  const check = (subject: string, access: Access, host: string | undefined) => {
    for (const secret of secretsOf(access)) conceal(secret);
    faults.push(...checkAccess(subject, access, host, containerd), ...checkPems(subject, access, variables));
  };

  for (const [name, registry] of registries) {
    const { mirrors, server } = registry;
    const subject = `${variable}['${name}']`;
    check(subject, registry, server ? new URL(server).host : name === CATCH_ALL ? undefined : name);
    for (const [index, mirror] of mirrors.entries()) {
      check(`${subject}.mirrors.${index}`, mirror, new URL(mirror.url).host);
      if (mirrors.findIndex(({ url }) => url === mirror.url) < index)
        faults.push({ message: `${subject} has ${mirror.url} twice`, mend: 'Keep one.' });
    }
  }
  if (registries.has(CATCH_ALL) && containerd && !isAtLeast(containerd, 1, 6, 17))
    faults.push({ message: `containerd before 1.6.17 ignores ${CATCH_ALL}`, mend: 'Upgrade, or name each registry.' });
  faults.push(...checkConfig(variables), ...(await checkOwnership(await reach(), folder, [...registries.keys()])));
  return { registries, faults };
}

export async function checkRegistries(settings: NodeSettings): Promise<Unmet[]> {
  return (await wantedRegistries(settings)).faults;
}

function checkPems(subject: string, access: Access, scope: Scope): Unmet[] {
  try {
    pemsOf(access, scope);
    return [];
  } catch (error) {
    if (!(error instanceof SlipwayError)) throw error;
    return [{ message: `${subject}: ${error.message}`, mend: error.mend ?? 'Give a file that can be read.' }];
  }
}

const field = (value: Value | undefined, name: string) => (isDict(value) ? value.get(name) : undefined);
const fields = (value: Value | undefined) => (isDict(value) ? [...value.values()] : []);

/** With the older ways beside a folder of hosts, the CRI plugin does not load. */
function checkConfig(scope: Scope): Unmet[] {
  const tables = {
    containerd_cri_config: [scope.get('containerd_cri_config')],
    containerd_config: fields(field(scope.get('containerd_config'), 'plugins')),
  };
  return Object.entries(tables).flatMap(([name, plugins]) =>
    plugins.flatMap((plugin) => {
      const registry = field(plugin, 'registry');
      const clashes = {
        mirrors: fields(field(registry, 'mirrors')).length > 0,
        'configs.*.tls': fields(field(registry, 'configs')).some((config) => field(config, 'tls')),
        config_path: str(field(registry, 'config_path') ?? HOSTS_FOLDER) !== HOSTS_FOLDER,
      };
      const keys = Object.entries(clashes).flatMap(([key, isSet]) => (isSet ? key : []));
      const mend = `Take it out, and say the same in ${variable}.`;
      return keys.map((key) => ({ message: `${name} sets registry.${key}, which does not go with ${variable}`, mend }));
    }),
  );
}

/** containerd looks for HOST_PORT_ before HOST:PORT, so a file there would win. */
async function checkOwnership(host: Host, folder: string, names: readonly string[]): Promise<Unmet[]> {
  const spellings = new Set(names.flatMap((name) => [name, name.replace(/:(\d+)$/, '_$1_')]));
  const found = [...spellings].map(async (name) => {
    const path = posix.join(folder, name, 'hosts.toml');
    if ((await host.read(path))?.toString().startsWith(HEADING) ?? true) return [];
    return {
      message: `${path} was not written by Slipway`,
      mend: `Remove it, or take its registry out of ${variable}.`,
    };
  });
  return (await Promise.all(found)).flat();
}
