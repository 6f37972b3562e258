import { atMost } from '../../host/shell/ended.ts';

/** Longer than it takes to stop a command. */
export const WIND_UP_MS = 4000;

/**
 * Waits for work on a host, but not for long after `signal` aborts. A user's command ends by the signal itself. A read
 * does not, and on a dead mount or a silent link it may never answer.
 */
export function windUp<Result>(work: Promise<Result>, signal: AbortSignal, onStuck = () => {}): Promise<Result> {
  return new Promise((resolve, reject) => {
    let isOver = false;
    const giveUp = async () => {
      await atMost(WIND_UP_MS, work);
      if (isOver) return;
      reject(signal.reason);
      onStuck();
    };
    const end = () => {
      isOver = true;
      signal.removeEventListener('abort', giveUp);
    };
    work.then(resolve, reject);
    work.then(end, end);
    if (signal.aborted) void giveUp();
    else signal.addEventListener('abort', giveUp);
  });
}
