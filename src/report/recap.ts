import type { Tally } from '../engine/events.ts';
import type { Color, Paint } from './palette.ts';
import { safeLine } from './text.ts';

const COLUMNS: readonly (readonly [keyof Tally, Color])[] = [
  ['ok', 'green'],
  ['changed', 'yellow'],
  ['unreachable', 'red'],
  ['failed', 'red'],
  ['skipped', 'cyan'],
  ['rescued', 'green'],
  ['ignored', 'yellow'],
];

export function banner(title: string): string[] {
  return ['', `${title} ${'*'.repeat(Math.max(3, 79 - title.length))}`];
}

/** Ansible's recap to the last space, since scripts read it. */
export function recapLines(recap: ReadonlyMap<string, Tally>, paint: Paint): string[] {
  const hosts = [...recap].sort(([a], [b]) => (a < b ? -1 : 1));
  return [...banner('PLAY RECAP'), ...hosts.map(([host, tally]) => hostLine(safeLine(host), tally, paint)), ''];
}

function hostLine(host: string, tally: Tally, paint: Paint): string {
  const cells = COLUMNS.map(([name, color]) => {
    const cell = `${name}=${String(tally[name]).padEnd(4)}`;
    return tally[name] ? paint(color, cell) : cell;
  });
  return `${paint(colorOf(tally), host.padEnd(26))} : ${cells.join(' ')}`;
}

function colorOf({ failed, unreachable, changed }: Tally): Color {
  if (failed || unreachable) return 'red';
  return changed ? 'yellow' : 'green';
}
