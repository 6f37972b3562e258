import type { Origin } from '../base/errors.ts';
import type { Effect } from '../host/effect.ts';
import type { Json } from '../template/value.ts';

export interface PlayInfo {
  /** The play's place in the run, from 0. */
  readonly index: number;
  readonly name: string;
}

export interface TaskInfo {
  /** The same on every host that runs this task in this play. */
  readonly id: string;
  /** With its role in front, as in `containerd : Install`. */
  readonly name: string;
  readonly module: string;
  readonly origin: Origin;
  readonly isHandler: boolean;
}

/** `unknown` is only in a plan: whether the task changes anything is known after apply. */
export type Status = 'ok' | 'changed' | 'skipped' | 'failed' | 'unreachable' | 'unknown';

/** `host` is where it happens: the task's own host, its delegate, or `localhost` for the controller. */
export type HostEffect = Effect & { readonly host: string };

export interface Failure {
  readonly message: string;
  /** Where the fault is, if that is not the task itself: a template, a manifest, a variable's file. */
  readonly origin?: Origin;
  /** `no_log` applies, so the line at its origin is not quoted either. */
  readonly isHidden?: boolean;
  readonly mend?: string;
  readonly command?: string;
  readonly exitCode?: number;
  readonly stdout?: string;
  readonly stderr?: string;
  /** More that helps to find the cause, such as the kubelet's last log lines. */
  readonly log?: { readonly title: string; readonly text: string };
}

/** What a task, or one item of its loop, came to. Nothing secret is in it. */
export interface Outcome {
  readonly status: Status;
  /** The fields that `register` gets. */
  readonly result: { readonly [field: string]: Json };
  /** What the task exists to show, as `debug` does; shown at any verbosity. */
  readonly shown?: Json;
  readonly failure?: Failure;
  /** In a plan, or where they are asked for. Those of an `unknown` task are what it is likely to do. */
  readonly effects?: readonly HostEffect[];
  /** In a plan, the task on which some or all of this outcome depends. */
  readonly waitsFor?: string;
}

export interface ItemOutcome extends Outcome {
  readonly label: string;
}

export interface Tally {
  ok: number;
  changed: number;
  unreachable: number;
  failed: number;
  skipped: number;
  rescued: number;
  ignored: number;
}

interface OnHost {
  readonly play: PlayInfo;
  readonly task: TaskInfo;
  readonly host: string;
}

export interface TaskEnd extends OnHost, Outcome {
  readonly type: 'task-end';
  readonly delegate?: string;
  /** Present when the task has a loop. A failed loop's failures are those of its items. */
  readonly items?: readonly ItemOutcome[];
  /** The task failed, and the host goes on all the same. */
  readonly recovery?: 'ignored' | 'rescued';
  /** For a handler, the tasks that asked for it. */
  readonly notifiedBy?: readonly string[];
  readonly milliseconds: number;
}

/** All that a run says. Plays may overlap, and so may the tasks of a play whose hosts do not keep in step. */
export type RunEvent =
  | { readonly type: 'run-start'; readonly plays: readonly PlayInfo[] }
  /** `steps` is how many tasks each host is expected to start; includes and handlers can add more. */
  | { readonly type: 'play-start'; readonly play: PlayInfo; readonly hosts: readonly string[]; readonly steps: number }
  | ({ readonly type: 'task-start' } & OnHost)
  | ({ readonly type: 'task-retry'; readonly retriesLeft: number } & OnHost)
  /** What a task that takes long is waiting for. */
  | ({ readonly type: 'task-progress'; readonly message: string } & OnHost)
  | TaskEnd
  | { readonly type: 'host-end'; readonly play: PlayInfo; readonly host: string; readonly failed: boolean }
  | { readonly type: 'play-end'; readonly play: PlayInfo }
  | {
      readonly type: 'download';
      readonly url: string;
      readonly state: 'running' | 'done' | 'failed';
      readonly received: number;
      readonly total?: number;
    }
  | { readonly type: 'warning'; readonly message: string; readonly origin?: Origin }
  | { readonly type: 'run-end'; readonly recap: ReadonlyMap<string, Tally>; readonly milliseconds: number };

export type Listener = (event: RunEvent) => void;
