import type { TaskEnd } from '../../engine/events.ts';
import type { Notice } from './notices.ts';

const LONGEST_WAIT = 1000;

type Place = Pick<TaskEnd, 'play' | 'task'>;

/** Holds a task's notices while other hosts still run it, but not for long, so that equal ones are printed as one. */
export class NoticeQueue {
  private readonly busyHosts = new Map<string, number>();
  private readonly batches = new Map<string, { readonly since: number; readonly notices: Notice[] }>();

  taskStarted(place: Place): void {
    this.countBusy(keyOf(place), 1);
  }

  taskEnded(place: Place, notices: readonly Notice[], now: number): void {
    const key = keyOf(place);
    this.countBusy(key, -1);
    if (notices.length === 0) return;
    const batch = this.batches.get(key) ?? { since: now, notices: [] };
    for (const notice of notices) batch.notices.push(notice);
    this.batches.set(key, batch);
  }

  /** The batches that are due, each from one task. Without a time, all of them. */
  take(now = Number.POSITIVE_INFINITY): Notice[][] {
    const due = [...this.batches].filter(([key, { since }]) => !this.busyHosts.has(key) || now - since >= LONGEST_WAIT);
    for (const [key] of due) this.batches.delete(key);
    return due.map(([, { notices }]) => notices);
  }

  private countBusy(key: string, change: number): void {
    const busy = (this.busyHosts.get(key) ?? 0) + change;
    if (busy > 0) this.busyHosts.set(key, busy);
    else this.busyHosts.delete(key);
  }
}

function keyOf({ play, task }: Place): string {
  return `${play.index} ${task.id}`;
}
