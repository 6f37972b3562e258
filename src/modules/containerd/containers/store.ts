import type { Host } from '../../../host/host.ts';
import type { Assumption } from '../../../host/probe.ts';
import { inNamespace, leavesItems, listing, readListing } from '../ctr.ts';

export interface Container {
  readonly name: string;
  /** The name that it was made from, which may since have moved to another image. */
  readonly image: string;
  readonly status: 'running' | 'paused' | 'stopped';
  /** Whether containerd has a process for it, even one that has ended. */
  readonly hasTask: boolean;
  /** 0 if it is stopped. A plan does not know it for a container that it has changed. */
  readonly pid?: number;
}

const STATUSES: Record<string, Container['status']> = { RUNNING: 'running', PAUSED: 'paused', PAUSING: 'paused' };

export function parseContainers(tables: string): Map<string, Container> {
  const [containers = [], tasks = []] = tables.split(/^(?=TASK +PID +STATUS *$)/m).map(rowsOf);
  const taskOf = new Map(tasks.map(([name, ...task]) => [name, task]));
  return new Map(
    containers.map(([name = '', image = '']) => {
      const [pid, state = ''] = taskOf.get(name) ?? [];
      const status = STATUSES[state] ?? 'stopped';
      return [name, { name, image, status, hasTask: taskOf.has(name), pid: status === 'stopped' ? 0 : Number(pid) }];
    }),
  );
}

function rowsOf(table: string): string[][] {
  const [, ...lines] = table.trim().split('\n');
  return lines.map((line) => line.trim().split(/ +/));
}

const containerListing = (namespace: string) =>
  listing(inNamespace(namespace, 'ctr containers ls && ctr tasks ls'), parseContainers);

export const containersOf = (host: Host, namespace: string) => readListing(host, containerListing(namespace));

export function leavesContainer(namespace: string, name: string, container: Container | undefined): Assumption {
  const left = container && { ...container, pid: undefined };
  return { ...leavesItems(containerListing(namespace), [[name, left]]), isPartial: left !== undefined };
}

export interface Id {
  readonly namespace: string;
  readonly name: string;
}

/** Where its stdout and stderr go. */
export const logOf = ({ namespace, name }: Id) => `/var/log/slipway/containers/${namespace}/${name}.log`;
