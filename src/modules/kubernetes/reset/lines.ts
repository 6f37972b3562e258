import type { Host } from '../../../host/host.ts';
import { WITH_TOOLS } from '../kubectl.ts';

/** What a script prints. A tool that a node lacks prints nothing. */
export function linesOf(host: Host, script: string): Promise<string[]> {
  return host.look({
    script: `${WITH_TOOLS}\n${script}`,
    slow: true,
    parse: ({ stdout }) => stdout.split('\n').filter((line) => line.trim() !== ''),
    onBare: () => [],
  });
}

export async function act(host: Host, summary: string, script: string): Promise<void> {
  await host.perform({ kind: 'system', summary, script: `${WITH_TOOLS}\n${script}` });
}

export const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;
