import type { Paint } from './palette.ts';

/** Up to this many lines, a repeat is easier to read than a pointer. */
const SHORT = 4;

export type Shorten = (details: readonly string[], host: string) => readonly string[];

/** Gives a failure's long details once. For other hosts that failed in the same way it points to the first. */
export function detailsOnce(paint: Paint): Shorten {
  const firstHosts = new Map<string, string>();
  return (details, host) => {
    if (details.length <= SHORT) return details;
    const key = details.join('\n');
    const first = firstHosts.get(key) ?? host;
    firstHosts.set(key, first);
    return first === host ? details : [...details.slice(0, 1), paint('dim', `The rest is as for ${first}, above.`)];
  };
}
