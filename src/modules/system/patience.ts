import { SlipwayError } from '../../base/errors.ts';
import { atMost } from '../../host/shell/ended.ts';
import type { ModuleContext } from '../module.ts';

export interface Patience {
  /** Each of these is in seconds. */
  readonly timeout: number;
  readonly pause: number;
  /** How long one try may take. A link to a machine that has gone down may never answer. */
  readonly perTry?: number;
}

/**
 * Tries a host that may be down until `attempt` does not throw. Each try that finds no link makes a new one.
 * Gives the last fault when time is up.
 */
export async function keepTrying(
  { wait }: ModuleContext,
  { timeout, pause, perTry = timeout }: Patience,
  attempt: () => Promise<unknown>,
): Promise<SlipwayError | undefined> {
  const deadline = performance.now() + timeout * 1000;
  for (;;) {
    const fault = await faultOf(attempt(), Math.max(1000, Math.min(perTry * 1000, deadline - performance.now())));
    if (!fault || performance.now() >= deadline) return fault;
    await wait(pause * 1000);
  }
}

export async function faultOf(work: Promise<unknown>, milliseconds: number): Promise<SlipwayError | undefined> {
  const silence = atMost(milliseconds, work).then(() => new SlipwayError('The host did not answer'));
  try {
    const first = await Promise.race([work, silence]);
    return first instanceof SlipwayError ? first : undefined;
  } catch (error) {
    if (error instanceof SlipwayError) return error;
    throw error;
  }
}

export const secondsSince = (start: number) => Math.floor((performance.now() - start) / 1000);
