import type { ModuleContext } from './module.ts';

/** What a poll is still waiting for, as in 'node2 to be Ready'. */
export class NotYet {
  constructor(readonly waitingFor: string) {}
}

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 1000;

/** Looks until it finds what it wants, and says what it waits for meanwhile. Gives the last NotYet when time is up. */
export async function poll<Found>(
  seconds: number,
  { progress, wait }: ModuleContext,
  look: () => Promise<Found | NotYet>,
): Promise<Found | NotYet> {
  const deadline = performance.now() + seconds * 1000;
  let said: string | undefined;
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * 1.5, LONGEST_PAUSE_MS)) {
    const found = await look();
    if (!(found instanceof NotYet) || performance.now() >= deadline) return found;
    if (found.waitingFor !== said) progress(found.waitingFor);
    said = found.waitingFor;
    await wait(pause);
  }
}
