import { posix } from 'node:path';
import type { Host } from '../../../host/host.ts';
import type { Scope } from '../../../template/scope.ts';
import type { Unmet } from '../../kubernetes/preflight/problem.ts';
import { defineModule, ModuleError } from '../../module.ts';
import { cpusOf, formatCpus } from '../cpus/cpu-list.ts';
import { execCpusOf } from '../cpus/exec-cpus.ts';
import { nodeCpus } from '../cpus/node-cpus.ts';
import { UNPIN_HOOK } from '../cpus/unpin-hook.ts';
import { given } from './given.ts';
import { hooksOf, STAGES, type WantedHook } from './hooks.ts';

export const TUNING_VARIABLES = ['containerd_hooks', 'containerd_cpus', 'containerd_exec_cpus'];

/** Where a container finds the node's programs for its `startContainer` hooks. */
const LENT_PROGRAMS = '/.oci-hooks';

export const isLent = ({ stage, isInImage }: WantedHook) => stage === 'startContainer' && !isInImage;

/** What a node's variables ask of containerd, and what is wrong with them. */
export async function wantedTuning(variables: Scope, host: Host) {
  const [hooks, cpus, execCpus] = TUNING_VARIABLES.map((name) => given(variables.get(name)));
  const node = await host.look(nodeCpus);
  const faults: Unmet[] = [];
  const own = cpus === undefined ? undefined : cpusOf('containerd_cpus', cpus, node, faults);
  return {
    hooks: hooks === undefined ? [] : hooksOf(hooks, faults),
    cpus: own && formatCpus(own),
    isPinned: own !== undefined && cpus !== 'all',
    execCpus: execCpus === undefined ? undefined : execCpusOf(execCpus, node, faults),
    faults,
  };
}

export const containerdTuning = defineModule({
  name: 'containerd_tuning',
  collection: 'slipway',
  summary:
    "Gives a node's hooks and CPU lists as systemd and the OCI spec take them: `cpus`, `exec_cpus`, `hooks` and `mounts`.",
  onlyReads: true,
  parameters: () => ({}),

  async run(_, { scope, host }) {
    const { hooks, cpus, isPinned, execCpus, faults } = await wantedTuning(scope, host);
    // Preflight may have been told to let these pass, but there is nothing sound to write.
    const [fault] = faults;
    if (fault) throw new ModuleError(fault.message, { mend: fault.mend });

    const inContainer = (path: string) => posix.join(LENT_PROGRAMS, posix.normalize(path));
    const stages = STAGES.map((stage) => {
      const own = hooks
        .filter((wanted) => wanted.stage === stage)
        .map((wanted) => (isLent(wanted) ? { ...wanted.hook, path: inContainer(wanted.hook.path) } : wanted.hook));
      return [stage, isPinned && stage === 'createRuntime' ? [UNPIN_HOOK, ...own] : own] as const;
    });
    const lent = new Set(hooks.filter(isLent).map(({ hook }) => hook.path));
    return {
      cpus: cpus ?? '',
      exec_cpus: execCpus ?? null,
      hooks: Object.fromEntries(stages.filter(([, list]) => list.length > 0)),
      mounts: [...lent].map((source) => ({
        destination: inContainer(source),
        type: 'bind',
        source,
        options: ['bind', 'ro', 'nosuid', 'nodev'],
      })),
    };
  },
});
