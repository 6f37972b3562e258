import { posix } from 'node:path';
import { sh } from '../../../base/shell-words.ts';
import { ensureAbsent, ensureDirectory, ensureFile } from '../../../host/ensure.ts';
import { CommandError, succeeded } from '../../../host/errors.ts';
import type { Host } from '../../../host/host.ts';
import type { Probe } from '../../../host/probe.ts';
import { bytesSource } from '../../../host/source.ts';
import { kubectl } from '../../kubernetes/kubectl.ts';
import { ADMIN_KUBECONFIG, HAS_RUNTIME_CLASSES } from '../../kubernetes/paths.ts';
import { defineModule, ModuleError } from '../../module.ts';
import { list, text } from '../../types.ts';
import { isOurs, isSame, type RuntimeClass, wantedClasses } from './class-object.ts';

/** There are none in the plan of a new cluster. */
const existingClasses: Probe<RuntimeClass[]> = {
  script: `${sh`[ -e ${ADMIN_KUBECONFIG} ] || exit 0`}
    ${kubectl('get', 'runtimeclasses', '--request-timeout=30s', '--output=json').script}`,
  slow: true,
  onBare: () => [],
  parse: (output) => JSON.parse(succeeded(output, 'list the RuntimeClasses') || '{}').items ?? [],
};

export const runtimeClasses = defineModule({
  name: 'runtime_classes',
  collection: 'slipway',
  summary:
    'On a control plane, makes a RuntimeClass for each of `containerd_runtimes`, and deletes those that it made before.',
  parameters: () => ({
    hosts: list(text()).describe('Every host of the cluster.'),
    marked: list(text()).default([]).describe('The hosts that have a note that there are such classes.'),
  }),

  async run({ hosts, marked }, { host, fleet }) {
    const wanted = wantedClasses(hosts, fleet);
    const existing = new Map((await host.look(existingClasses)).map((each) => [each.metadata.name, each]));
    for (const [name, found] of existing) {
      if (!wanted.has(name) || isOurs(found)) continue;
      throw new ModuleError(`The RuntimeClass ${name} was not made by Slipway`, {
        mend: `Run \`kubectl delete runtimeclass ${name}\`, which stops no pod, or give the runtime another name.`,
      });
    }

    // The note comes first and goes last: without it, a run with no runtimes does not ask the cluster.
    if (wanted.size > 0) {
      await ensureDirectory(host, posix.dirname(HAS_RUNTIME_CLASSES), { mode: 0o755 });
      await ensureFile(host, HAS_RUNTIME_CLASSES, bytesSource(''), { mode: 0o644 });
    }
    for (const [name, each] of wanted) {
      const found = existing.get(name);
      if (!found || !isSame(found, each)) await write(host, found ? 'replace' : 'create', each);
    }
    for (const [name, found] of existing) {
      if (wanted.has(name) || !isOurs(found)) continue;
      const { script } = kubectl('delete', `runtimeclass/${name}`, '--ignore-not-found');
      await host.perform({ kind: 'system', summary: `delete RuntimeClass ${name}`, script });
    }
    if (wanted.size === 0) for (const name of marked) await ensureAbsent(await fleet.reach(name), HAS_RUNTIME_CLASSES);
    return {};
  },
});

async function write(host: Host, verb: 'create' | 'replace', object: RuntimeClass): Promise<void> {
  try {
    await host.perform({
      kind: 'system',
      summary: `${verb} RuntimeClass ${object.metadata.name}`,
      script: kubectl(verb, '--filename=-', '--validate=false').script,
      stdin: Buffer.from(JSON.stringify(object)),
    });
  } catch (error) {
    // Another shard has just made the same.
    if (!(error instanceof CommandError && error.output.stderr.includes('(AlreadyExists)'))) throw error;
  }
}
