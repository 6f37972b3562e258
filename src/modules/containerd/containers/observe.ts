import { parseJson } from '../../../base/json.ts';
import { sh } from '../../../base/shell-words.ts';
import type { Probe } from '../../../host/probe.ts';
import { inNamespace } from '../ctr.ts';
import { type Id, logOf } from './store.ts';

export type Usage = { readonly cpu_seconds: number; readonly memory_bytes: number; readonly processes: number };

/** A container that something else started has no log here. */
export function lastLines(id: Id, count: number): Probe<string> {
  return { script: sh`tail -n ${count} ${logOf(id)}`, parse: ({ stdout }) => stdout.replace(/\n$/, '') };
}

/** Null if the container has just ended, or if its runtime keeps no such figures. */
export function usageOf({ namespace, name }: Id): Probe<Usage | null> {
  return {
    script: inNamespace(namespace, sh`exec ctr tasks metrics --format json ${name}`),
    slow: true,
    parse: ({ stdout }) => parseUsage(stdout),
  };
}

/** Of cgroup v1 or v2. A figure that is 0 is left out. */
interface Metrics {
  readonly cpu?: { readonly usage?: { readonly total?: number }; readonly usage_usec?: number };
  readonly memory?: { readonly usage?: number | { readonly usage?: number } };
  readonly pids?: { readonly current?: number };
}

export function parseUsage(json: string): Usage | null {
  const metrics = parseJson(json) as Metrics | undefined;
  if (!metrics) return null;
  const { cpu, memory, pids } = metrics;
  return {
    cpu_seconds: cpu?.usage ? (cpu.usage.total ?? 0) / 1e9 : (cpu?.usage_usec ?? 0) / 1e6,
    memory_bytes: (typeof memory?.usage === 'object' ? memory.usage.usage : memory?.usage) ?? 0,
    processes: pids?.current ?? 0,
  };
}
