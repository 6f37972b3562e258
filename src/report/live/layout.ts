import { count } from '../units.ts';
import type { Download } from './board.ts';
import { type Canvas, clip } from './canvas.ts';
import { downloadLines } from './download-lines.ts';
import { GROUPED_ROWS, hostLines } from './host-lines.ts';
import { isOver, type Phase, phaseLine } from './phase-line.ts';

export interface Scene {
  readonly phases: readonly Phase[];
  readonly downloads: readonly Download[];
  /** The same for the whole run, so that phases line up with those that have scrolled away. */
  readonly nameWidth: number;
}

export interface Frame {
  /** Finished phases that had to make room: print them for good, and leave them out of later scenes. */
  readonly retired: readonly Phase[];
  readonly lines: readonly string[];
}

/**
 * Fits a scene into `rows`. When room is short, finished phases leave first; then waiting phases fold into one line,
 * and hosts into groups; last, running phases fold too.
 */
export function layOut(scene: Scene, rows: number, canvas: Canvas): Frame {
  const running = scene.phases.filter(({ state }) => state === 'running');
  const downloadRows = Math.min(Math.ceil(rows / 4), rows - running.length - 1);
  const downloads = downloadLines(scene.downloads, downloadRows, canvas);
  const room = rows - downloads.length;

  const isTight = scene.phases.length + sum(running.map(hostCount)) > room;
  const retired = isTight ? scene.phases.filter(isOver) : [];
  const listed = isTight ? scene.phases.filter((phase) => !isOver(phase)) : scene.phases;
  const folded = toFold(listed, room);
  const shown = listed.filter((phase) => !folded.includes(phase));
  const foldLines = folded.length ? [canvas.paint('dim', foldLine(folded))] : [];

  const shares = shareOut(running, room - shown.length - foldLines.length);
  const phaseLines = shown.flatMap((phase) => [
    phaseLine(phase, scene.nameWidth, canvas),
    ...(phase.state === 'running' ? hostLines(phase.play, shares.get(phase) ?? 0, canvas) : []),
  ]);
  return { retired, lines: [...phaseLines, ...foldLines, ...downloads].map((line) => clip(line, canvas.columns)) };
}

/** The phases that get no line of their own. */
function toFold(phases: readonly Phase[], room: number): Phase[] {
  const running = phases.filter(({ state }) => state === 'running');
  const waiting = phases.filter(({ state }) => state === 'waiting');
  const full = sum(running.map(hostCount));
  if (phases.length + full <= room) return [];
  if (running.length + Math.min(1, waiting.length) > room) return [...running.slice(room - 1), ...waiting];
  const canListHosts = running.length + 1 + full <= room;
  const hostRows = canListHosts ? full : sum(running.map((phase) => Math.min(GROUPED_ROWS, hostCount(phase))));
  const spare = Math.max(1, room - running.length - hostRows);
  return waiting.length > spare ? waiting.slice(spare - 1) : [];
}

function foldLine(phases: readonly Phase[]): string {
  const running = phases.filter(({ state }) => state === 'running').length;
  return `○ ${count(phases.length, 'more phase')}${running ? `, ${running} running` : ''}`;
}

/** Rows for each phase's hosts. Small phases choose first, and what they leave goes to the larger ones. */
function shareOut(phases: readonly Phase[], rows: number): Map<Phase, number> {
  const shares = new Map<Phase, number>();
  let left = rows;
  for (const phase of phases.toSorted((a, b) => hostCount(a) - hostCount(b))) {
    const fair = Math.floor(left / (phases.length - shares.size));
    const share = hostCount(phase) <= fair ? hostCount(phase) : Math.min(fair, GROUPED_ROWS);
    shares.set(phase, share);
    left -= share;
  }
  return shares;
}

function hostCount({ play }: Phase): number {
  return play.hosts.size;
}

function sum(amounts: readonly number[]): number {
  return amounts.reduce((total, amount) => total + amount, 0);
}
