import type { Bare } from './bare/machine.ts';
import type { Output } from './host.ts';
import type { UserEntry } from './users.ts';

/** A script that changes nothing, and what its output means. The script is also the probe's identity. */
export interface Probe<State> {
  readonly script: string;
  readonly stdin?: Buffer;
  parse(output: Output): State;
  /** What it finds on a freshly installed machine. Without this, an offline plan cannot know. */
  onBare?(bare: Bare): State;
  /** What it finds as a user whom the plan has yet to make. */
  asNewUser?(user: UserEntry): State;
  /** Every user finds the same. */
  readonly isPublic?: boolean;
  /** Whether it found nothing of something that any command or package may make. After one, a plan cannot know. */
  mayAppear?(state: State): boolean;
  /** Any change may alter this state in ways that no action foresees. After one, a plan cannot know. */
  readonly volatile?: boolean;
  /** No task changes this state, so it is read once for each host and user. */
  readonly stable?: boolean;
  /** It may wait on the network or on another process, so nothing is queued behind it. */
  readonly slow?: boolean;
}

/** How an action alters what a probe finds. */
export interface Assumption {
  readonly script: string;
  update(state: unknown): unknown;
  /** The state lacks what the tool will choose, such as an id. Result fields left out for that are known after apply. */
  readonly isPartial?: boolean;
}

export function assume<State>(probe: Probe<State>, update: (state: State) => State): Assumption {
  return { script: probe.script, update };
}
