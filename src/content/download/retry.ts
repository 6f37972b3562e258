import { setTimeout } from 'node:timers/promises';

const BACK_OFF = [250, 1000, 4000];

/** Tries again after each error whose `mayPass` is set. @param backOff The pause before each further try, in milliseconds. */
export async function retrying<Result>(
  attempt: () => Promise<Result>,
  signal: AbortSignal,
  backOff: readonly number[] = BACK_OFF,
): Promise<Result> {
  for (const pause of backOff) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof Error && 'mayPass' in error && error.mayPass)) throw error;
      await setTimeout(pause, undefined, { signal }).catch(() => Promise.reject(error));
    }
  }
  return attempt();
}
