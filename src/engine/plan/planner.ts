import { realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Change } from '../../host/change.ts';
import { PlannedMachine } from '../../host/planned/planned-machine.ts';
import { digestOfBytes } from '../../host/source.ts';
import type { PlanSoFar } from '../../template/scope.ts';
import { portableJson } from './portable.ts';

/** What something waits for when no earlier task is the cause. */
export const THE_RUN = 'the run itself';

/** What a run keeps while it is a plan. */
export class Planner implements PlanSoFar {
  /** The last task to change any host: the likeliest cause of whatever a later one would wait for. */
  lastChange = THE_RUN;
  private readonly machines = new Map<string, PlannedMachine>();
  private readonly bytes = new Map<string, Buffer>();
  private readonly changes = new Set<string>();

  /** @param folder The project's, which the digest leaves out. */
  constructor(
    private readonly folder: string,
    readonly isOffline: boolean,
  ) {}

  /** @param address Hosts that are one machine under several names share a plan. */
  machine(address: string): PlannedMachine {
    const machine = this.machines.get(address) ?? new PlannedMachine(this.bytes);
    this.machines.set(address, machine);
    return machine;
  }

  writerOf(path: string): string | undefined {
    const controller = this.machines.get('local');
    return controller?.last.change && (controller.writerOf(path) ?? controller.writerOf(withoutLinks(path)));
  }

  lastCommand(): string | undefined {
    return this.machines.get('local')?.last.tool;
  }

  note(task: string, host: string, change: Change): void {
    if ('bookkeeping' in change && change.bookkeeping) return;
    this.lastChange = task;
    this.changes.add(digestOfBytes(Buffer.from(portableJson([task, host, essenceOf(change)], this.folder))));
  }

  digest(): string {
    return digestOfBytes(Buffer.from([...this.changes].sort().join()));
  }
}

/** The path need not exist. */
function withoutLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return join(withoutLinks(dirname(path)), basename(path));
  }
}

/** What a change writes or runs, without what differs between two plans of the same thing, such as a cache's path. */
function essenceOf(change: Change): unknown[] {
  if ('script' in change) return [change.script, change.stdin && digestOfBytes(change.stdin)];
  if (change.kind === 'link') return [change.kind, change.path, change.target];
  if (!('source' in change)) return [change.kind, change.path];
  const { source } = change;
  if (source.kind === 'stream') return [source.sha256];
  if (source.kind === 'download') return [change.path, source.request, source.checksum];
  // A file that is copied from elsewhere on the host may be a backup, whose name has the time in it.
  if (source.kind === 'remote') return ['sha256' in source ? source.sha256 : source.path];
  return [change.path, source.kind === 'bytes' ? digestOfBytes(source.bytes) : source.sha256];
}
