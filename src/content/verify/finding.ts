import * as z from 'zod';
import { SlipwayError } from '../../base/errors.ts';
import { CommandError } from '../../host/errors.ts';
import { UnreachableError } from '../../transport/transport.ts';

const difference = z.object({
  /** The last three are about an entry as a whole: its receipt is damaged, or a run or a repair did not get to its end. */
  what: z.enum([
    'gone',
    'type',
    'bytes',
    'unreadable',
    'target',
    'mode',
    'owner',
    'group',
    'receipt',
    'run',
    'restart',
  ]),
  expected: z.string().optional(),
  found: z.string().optional(),
});

export const finding = z.object({
  path: z.string(),
  /** The role, or the `content` task's name. */
  label: z.string(),
  differences: z.array(difference),
  repaired: z.boolean(),
  /** Why a repair cannot mend it. */
  obstacle: z.string().optional(),
  mend: z.string().optional(),
});

export type Difference = z.output<typeof difference>;
/** One path that is not as its receipt says. */
export type Finding = z.output<typeof finding>;
export type Obstacle = Pick<Finding, 'obstacle' | 'mend'>;

export const RUN_AGAIN = 'Run the playbook that installed it again.';

/** A fault that concerns one file or unit, and need not stop the work on the others. Anything else is thrown on. */
export function obstacleOf(error: unknown): Obstacle {
  if (!(error instanceof SlipwayError) || error instanceof UnreachableError) throw error;
  const said = error instanceof CommandError ? error.output.stderr.trim() : '';
  return { obstacle: [error.message, said].filter(Boolean).join(': '), mend: error.mend };
}
