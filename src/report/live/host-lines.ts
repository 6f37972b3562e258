import { safeLine } from '../text.ts';
import { count, duration } from '../units.ts';
import type { HostProgress, Progress } from './board.ts';
import { type Canvas, cell, widest } from './canvas.ts';

/** Groups come and go many times a second. A fixed height keeps what is below them still. */
export const GROUPED_ROWS = 3;
const SLOW = 3000;
const URGENCY = { busy: 0, failed: 1, idle: 2, done: 3 };

/** Hosts that are at the same point, told by the one that has been there longest. */
interface Group {
  readonly first: HostProgress;
  size: number;
}

/** A line for each host if `room` allows, and otherwise for each group of hosts, those furthest behind first. */
export function hostLines(play: Progress, room: number, canvas: Canvas): string[] {
  const hosts = [...play.hosts.values()];
  const width = widest([...play.hosts.keys()], canvas.columns / 4);
  const line = (label: string, host: HostProgress) => `    ${label}  ${activity(host, play.steps, canvas)}`;
  if (hosts.length <= room) return hosts.map((host) => line(cell(host.name, width), host));

  const rows = Math.min(room, GROUPED_ROWS);
  const groups = groupsOf(hosts);
  const shown = groups.slice(0, groups.length > rows && rows > 2 ? rows - 1 : rows);
  const groupWidth = Math.max(width, count(hosts.length, 'host').length);
  const lines = shown.map(({ first, size }) => line(cell(size > 1 ? `${size} hosts` : first.name, groupWidth), first));
  const rest = groups.slice(shown.length).reduce((sum, { size }) => sum + size, 0);
  if (rest) lines.push(canvas.paint('dim', `    and ${count(rest, 'more host')}`));
  return Array.from({ length: rows }, (_, row) => lines[row] ?? '');
}

function groupsOf(hosts: readonly HostProgress[]): Group[] {
  const groups = new Map<string, Group>();
  const sorted = hosts.toSorted((a, b) => URGENCY[a.state] - URGENCY[b.state] || a.step - b.step || a.since - b.since);
  for (const host of sorted) {
    const key = host.state === 'busy' ? `busy ${host.task}` : host.state;
    const group = groups.get(key) ?? { first: host, size: 0 };
    group.size++;
    groups.set(key, group);
  }
  return [...groups.values()];
}

function activity(host: HostProgress, steps: number, canvas: Canvas): string {
  const total = String(Math.max(steps, host.step));
  const step = String(host.state === 'done' ? total : host.step).padStart(total.length);
  return `${canvas.paint('dim', `${step}/${total}`)}  ${doing(host, canvas)}`;
}

function doing({ state, task, note, since }: HostProgress, { paint, now }: Canvas): string {
  if (state === 'done') return paint('green', 'done');
  if (state === 'failed') return paint('red', 'failed');
  if (state === 'idle') return paint('dim', 'waiting');
  const time = now - since >= SLOW ? paint('dim', duration(now - since)) : '';
  return [safeLine(task), paint('yellow', safeLine(note ?? '')), time].filter(Boolean).join('  ');
}
