import type { Dict } from '../../template/value.ts';
import type { Position } from './lockstep.ts';

/** Where in a play a host is. */
export interface Frame {
  readonly position: Position;
  /** A block around this step has a rescue. */
  readonly canRescue: boolean;
  /** In a handler, the tasks that asked for it. */
  readonly notifiedBy?: readonly string[];
  /** In a plan, the task on which it depends whether the host comes here at all. */
  readonly dependsOn?: string;
  /** The loop variables of the includes that led here. */
  readonly loopVariables: Dict;
}

/** What a host does after a step. A failure can still be rescued; `leave` ends the play for it at once. */
export type Flow = 'go on' | 'failed' | 'end role' | 'leave';

export function inside(frame: Frame, ...indexes: number[]): Frame {
  return { ...frame, position: [...frame.position, ...indexes] };
}
