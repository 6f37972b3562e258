import { repr } from '../../../template/python/str.ts';
import type { Value } from '../../../template/value.ts';
import type { Unmet } from '../../kubernetes/preflight/problem.ts';

/** In rising order, each once. */
export type Cpus = readonly number[];

/** The most that Linux can be built for. */
const MOST_CPUS = 8192;

/** Reads a list as the kernel writes it: `0-3,7`. */
export function parseCpus(text: string): Cpus | undefined {
  const cpus = new Set<number>();
  for (const part of text.split(',')) {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(part) ?? [];
    if (!(Number(first) <= Number(last) && Number(last) < MOST_CPUS)) return undefined;
    for (let cpu = Number(first); cpu <= Number(last); cpu++) cpus.add(cpu);
  }
  return [...cpus].sort((one, other) => one - other);
}

export function formatCpus(cpus: Cpus): string {
  const starts = cpus.filter((cpu, index) => cpus[index - 1] !== cpu - 1);
  const ends = cpus.filter((cpu, index) => cpus[index + 1] !== cpu + 1);
  return starts.map((start, index) => (start === ends[index] ? start : `${start}-${ends[index]}`)).join(',');
}

export interface NodeCpus {
  readonly online: Cpus;
  /** In an offline plan that was not told how many there are. */
  readonly isGuess?: boolean;
}

/** The CPUs that a variable names: text, a number, `all`, or a list, which is what `0,1` is in an INI file. */
export function cpusOf(name: string, value: Value, { online, isGuess }: NodeCpus, faults: Unmet[]): Cpus | undefined {
  if (value === 'all') return online;
  const parts = [value].flat();
  const isText = parts.every((part) => typeof part === 'string' || typeof part === 'number');
  const cpus = isText ? parseCpus(parts.join(',')) : undefined;
  if (!cpus) {
    faults.push({
      message: `${name} is ${repr(value)}, which is no list of CPUs`,
      mend: "Write it as '0-3,7', with rising ranges and no spaces, or as all.",
    });
    return undefined;
  }
  const missing = isGuess ? [] : cpus.filter((cpu) => !online.includes(cpu));
  if (missing.length > 0) {
    faults.push({
      message: `${name} names CPU ${formatCpus(missing)}, and the node has ${formatCpus(online)} online`,
      mend: 'Choose among those. Nodes that differ take it from group_vars or host_vars.',
    });
  }
  return cpus;
}
