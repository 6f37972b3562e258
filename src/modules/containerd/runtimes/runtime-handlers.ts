import { posix } from 'node:path';
import { renderManifest } from '../../../content/entry.ts';
import { survey } from '../../../content/install/survey.ts';
import type { Probe } from '../../../host/probe.ts';
import type { Value } from '../../../template/value.ts';
import { RUNTIME_RECEIPTS } from '../../kubernetes/paths.ts';
import { receiptsOf, removeContent } from '../../kubernetes/reset/uninstall.ts';
import { defineModule, type ModuleContext, ModuleError } from '../../module.ts';
import { anything, dict } from '../../types.ts';
import { readNamed, refuse } from '../named-settings.ts';
import { handlersOf } from './handlers.ts';
import { RUNTIMES } from './settings.ts';

const BUNDLES = '/run/containerd/io.containerd.runtime.v2.task/*/*';

/** containerd notes each container's shim and OCI runtime in its bundle, and needs both to stop it. */
const programsInUse: Probe<string[]> = {
  script: `grep -hs . ${BUNDLES}/runtime ${BUNDLES}/shim-binary-path`,
  onBare: () => [],
  parse: ({ stdout }) => stdout.split('\n'),
};

export const runtimeHandlers = defineModule({
  name: 'runtime_handlers',
  collection: 'slipway',
  summary:
    "Finds the programs of `containerd_runtimes`, gives their tables for config.toml as the fact `runtime_handlers`, and removes earlier runtimes' content.",
  givesFacts: () => ['runtime_handlers'],
  parameters: () => ({
    manifest: anything().default([]).describe('The content that stays.'),
    oci_config: dict().optional().describe('Settings that the handler of every OCI runtime gets.'),
  }),

  async run({ manifest, oci_config }, context) {
    const { settings, faults } = readNamed(context.scope, RUNTIMES);
    refuse(faults);
    await removeOtherContent(manifest, context);
    const found = await handlersOf(context.host, context.scope, settings, oci_config);
    refuse(found.faults);
    return { ansible_facts: { runtime_handlers: found.handlers } };
  },
});

async function removeOtherContent(manifest: Value, context: ModuleContext): Promise<void> {
  const { host, scope } = context;
  const { all, receipts } = await receiptsOf(context);
  const listed = await survey(renderManifest(manifest, scope), { host, scope, receipts, label: RUNTIME_RECEIPTS });
  const goes = (id: string) => posix.dirname(id) === RUNTIME_RECEIPTS && !listed.some((entry) => entry.id === id);
  if (![...all.keys()].some(goes)) return;

  const ownersOf = (path: string) => [...all].filter(([, { files }]) => files.some((file) => file.path === path));
  const needed = [...new Set(await host.look(programsInUse))].filter((path) => {
    const owners = ownersOf(path);
    return owners.length > 0 && owners.every(([id]) => goes(id));
  });
  if (needed.length > 0) {
    throw new ModuleError(`Containers still run under ${needed.join(', ')}, and could not be stopped without it`, {
      mend: 'Delete the pods that use its RuntimeClass, and run this again.',
    });
  }
  await removeContent(context, goes);
}
