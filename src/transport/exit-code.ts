import { constants } from 'node:os';

const SIGNAL_NUMBERS = new Map<string, number>(Object.entries(constants.signals));

/** How a process ended, as a shell reports it: 128 plus the number of a fatal signal. */
export function exitCode(code: number | null, signal?: string | null): number {
  return code ?? 128 + (SIGNAL_NUMBERS.get(signal ?? '') ?? 127);
}
