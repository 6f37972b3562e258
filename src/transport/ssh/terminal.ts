import pLimit from 'p-limit';
import type { Prompter } from '../../base/prompter.ts';

/** Waits for its turn at the terminal, and then holds a dialogue there. */
export type Ask = <T>(dialogue: (prompter: Prompter) => Promise<T>) => Promise<T>;

export function takingTurns(prompter: Prompter): Ask {
  const oneAtATime = pLimit(1);
  return (dialogue) => oneAtATime(dialogue, prompter);
}
