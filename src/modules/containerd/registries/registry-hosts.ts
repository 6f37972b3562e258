import { posix } from 'node:path';
import { controllerFetcher } from '../../../content/download/fetcher.ts';
import type { Entry } from '../../../content/entry.ts';
import { install } from '../../../content/install/install.ts';
import { survey } from '../../../content/install/survey.ts';
import type { KnownSource } from '../../../host/change.ts';
import type { Host } from '../../../host/host.ts';
import { REGISTRY_RECEIPTS } from '../../kubernetes/paths.ts';
import { Remover } from '../../kubernetes/reset/remover.ts';
import { receiptsOf, removeContent } from '../../kubernetes/reset/uninstall.ts';
import { defineModule, type ModuleContext } from '../../module.ts';
import { choice, path } from '../../types.ts';
import { refuse } from '../named-settings.ts';
import { wantedRegistries } from './check.ts';
import { filesOf, HOSTS_FOLDER, type RegistryFile } from './files.ts';

const SECRET_MODE = 0o600;

export const registryHosts = defineModule({
  name: 'registry_hosts',
  collection: 'slipway',
  summary:
    'Writes a hosts.toml and its certificates for each of `containerd_registry_mirrors`, and removes those that it wrote before.',
  parameters: () => ({
    path: path().default(HOSTS_FOLDER).describe("containerd's `config_path`."),
    state: choice('present', 'absent').default('present').describe('`absent` removes all that it wrote.'),
  }),

  async run({ path, state }, context) {
    const { host, scope, downloads } = context;
    const [files, before] = await Promise.all([
      state === 'present' ? wantedFiles(path, context) : [],
      receiptsOf(context),
    ]);
    const sources = new Map(await Promise.all(files.map((file) => sourceOf(host, file))));
    const { receipts } = before;
    const surveyed = await survey(files.map(entryOf), { host, scope, receipts, label: REGISTRY_RECEIPTS, sources });
    if (surveyed.some(({ isCurrent }) => !isCurrent)) {
      const supply = { fetcher: controllerFetcher(downloads), isOnNode: false, mirror: undefined };
      await install(surveyed, context, supply, receipts);
    }

    const gone = [...before.all].filter(
      ([id, receipt]) => posix.dirname(id) === REGISTRY_RECEIPTS && !sources.has(receipt.path),
    );
    if (gone.length === 0) return {};
    await removeContent(context, (id) => gone.some(([each]) => each === id));
    // Even an empty folder would keep its registry from `_default`.
    await new Remover(host).removeIfEmpty([...new Set(gone.map(([, receipt]) => posix.dirname(receipt.path))), path]);
    return {};
  },
});

async function wantedFiles(folder: string, { host, scope, conceal }: ModuleContext): Promise<RegistryFile[]> {
  const { registries, faults } = await wantedRegistries({ variables: scope, reach: async () => host, conceal }, folder);
  refuse(faults);
  const files = [...registries].map(([name, registry]) => filesOf(registry, posix.join(folder, name), scope));
  return (await Promise.all(files)).flat();
}

/** The diff of a file that loses its secret would show that. */
async function sourceOf(host: Host, { path, text, isSecret }: RegistryFile): Promise<[string, KnownSource]> {
  const wasSecret = (await host.stat(path))?.mode === SECRET_MODE;
  return [path, { kind: 'bytes', bytes: Buffer.from(text), isSecret: isSecret || wasSecret }];
}

function entryOf({ path, isSecret }: RegistryFile): Entry {
  const plain = { sha256: undefined, restart: [], strip: 0, include: [], origin: undefined };
  return { ...plain, tag: 'j2t', source: posix.basename(path), path, wanted: { mode: isSecret ? SECRET_MODE : 0o644 } };
}
