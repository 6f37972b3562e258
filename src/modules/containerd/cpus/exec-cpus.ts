import { repr } from '../../../template/python/str.ts';
import { isDict, type Value } from '../../../template/value.ts';
import type { Unmet } from '../../kubernetes/preflight/problem.ts';
import { isAtLeast, parseVersion } from '../../kubernetes/version.ts';
import { cpusOf, formatCpus, type NodeCpus } from './cpu-list.ts';

const NAME = 'containerd_exec_cpus';

/** Before and after the process joins the container's cgroup. */
const MOMENTS = ['initial', 'final'];

/** The first releases that know the field. Older ones drop it without a word. */
const FLOORS = { containerd: [2, 1], runc: [1, 3] };

/** The OCI spec's `execCPUAffinity`, from one list for both moments or a dictionary of them. */
export function execCpusOf(value: Value, node: NodeCpus, faults: Unmet[]): Record<string, string> {
  const listOf = (name: string, list: Value) => formatCpus(cpusOf(name, list, node, faults) ?? []);
  if (!isDict(value)) {
    const both = listOf(NAME, value);
    return { initial: both, final: both };
  }
  const lists = [...value].map(([key, list]) => {
    if (!MOMENTS.includes(String(key)))
      faults.push({ message: `${NAME} has the key ${repr(key)}`, mend: `It takes ${MOMENTS.join(' and ')}.` });
    return [key, listOf(`${NAME}.${key}`, list)];
  });
  return Object.fromEntries(lists);
}

export function checkExecSupport(versions: Record<keyof typeof FLOORS, string | undefined>): Unmet[] {
  return (['containerd', 'runc'] as const).flatMap((program) => {
    const version = versions[program];
    if (isAtLeast(parseVersion(version ?? '') ?? [], ...FLOORS[program])) return [];
    const has = version ? `this node's is ${version}` : "this node's is not known until its package is installed";
    return {
      message: `${NAME} needs ${program} ${FLOORS[program].join('.')} or later, and ${has}`,
      mend: version ? `Take it out, or move to a newer ${program}.` : 'Run `slipway run containerd` without it first.',
    };
  });
}
