import type { RunEvent, TaskEnd } from '../../engine/events.ts';
import type { EventOf } from '../view.ts';

export interface HostProgress {
  readonly name: string;
  /** A host is idle before its first task, and while it waits for the others. */
  state: 'idle' | 'busy' | 'done' | 'failed';
  /** How many tasks it has started. */
  step: number;
  /** The task that it runs, or ran last. */
  task: string;
  since: number;
  /** Why the task takes long. */
  note?: string;
}

export interface Progress {
  readonly name: string;
  readonly hosts: Map<string, HostProgress>;
  steps: number;
  changed: number;
  /** In a check, the tasks that are known after apply. */
  unknown?: number;
  startedAt?: number;
  endedAt?: number;
}

export type Download = Pick<EventOf<'download'>, 'url' | 'received' | 'total'>;

/** Where a run stands. Its events only write here, at a fixed cost each; drawing reads it at its own pace. */
export class Board {
  readonly plays = new Map<number, Progress>();
  readonly downloads = new Map<string, Download>();
  readonly downloaded = { files: 0, bytes: 0 };

  apply(event: RunEvent, now: number): void {
    if (event.type === 'run-start') {
      for (const { index, name } of event.plays) {
        this.plays.set(index, { name, hosts: new Map(), steps: 0, changed: 0 });
      }
    } else if (event.type === 'download') {
      this.download(event);
    } else if ('play' in event) {
      const play = this.plays.get(event.play.index);
      if (play) advance(play, event, now);
    }
  }

  private download(event: EventOf<'download'>): void {
    if (event.state === 'running') this.downloads.set(event.url, event);
    else this.downloads.delete(event.url);
    if (event.state !== 'done') return;
    this.downloaded.files++;
    this.downloaded.bytes += event.received;
  }
}

function advance(play: Progress, event: Extract<RunEvent, { play: unknown }>, now: number): void {
  switch (event.type) {
    case 'play-start':
      play.startedAt = now;
      play.steps = event.steps;
      for (const name of event.hosts) hostIn(play, name);
      break;
    case 'task-start': {
      const host = hostIn(play, event.host);
      Object.assign(host, { state: 'busy', step: host.step + 1, task: event.task.name, since: now });
      break;
    }
    case 'task-retry':
      hostIn(play, event.host).note = `retrying, ${event.retriesLeft} left`;
      break;
    case 'task-progress':
      hostIn(play, event.host).note = event.message;
      break;
    case 'task-end':
      endTask(play, event);
      break;
    case 'host-end':
      hostIn(play, event.host).state = event.failed ? 'failed' : 'done';
      break;
    case 'play-end':
      play.endedAt = now;
  }
}

function endTask(play: Progress, { host: name, status }: TaskEnd): void {
  const host = hostIn(play, name);
  host.state = 'idle';
  host.note = undefined;
  if (status === 'changed') play.changed++;
  if (status === 'unknown') play.unknown = (play.unknown ?? 0) + 1;
}

function hostIn({ hosts }: Progress, name: string): HostProgress {
  const host = hosts.get(name) ?? { name, state: 'idle', step: 0, task: '', since: 0 };
  hosts.set(name, host);
  return host;
}

export function hostsThat(state: HostProgress['state'], { hosts }: Progress): number {
  return [...hosts.values()].filter((host) => host.state === state).length;
}
