import type { Bare } from './bare/machine.ts';
import type { Output } from './host.ts';

/** A script that changes nothing, and what its output means. The script is also the probe's identity. */
export interface Probe<State> {
  readonly script: string;
  readonly stdin?: Buffer;
  parse(output: Output): State;
  /** What it finds on a freshly installed machine. Without this, an offline plan cannot know. */
  onBare?(bare: Bare): State;
  /** No task changes this state, so it is read once for each host and user. */
  readonly stable?: boolean;
  /** It may wait on the network or on another process, so nothing is queued behind it. */
  readonly slow?: boolean;
}

/** How an action alters what a probe finds. */
export interface Assumption {
  readonly script: string;
  update(state: unknown): unknown;
}

export function assume<State>(probe: Probe<State>, update: (state: State) => State): Assumption {
  return { script: probe.script, update };
}
