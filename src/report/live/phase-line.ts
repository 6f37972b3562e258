import { count, duration } from '../units.ts';
import { hostsThat, type Progress } from './board.ts';
import { bar, type Canvas, cell, widest } from './canvas.ts';

export type PhaseState = 'waiting' | 'running' | 'done' | 'failed' | 'skipped';

/** A play, as the live list shows it. */
export interface Phase {
  readonly state: PhaseState;
  readonly play: Progress;
}

export function isOver({ state }: Phase): boolean {
  return state !== 'waiting' && state !== 'running';
}

/** Names may take what the time and the counts leave of a line. */
export function nameColumn(names: readonly string[], columns: number): number {
  return widest(names, Math.max(columns / 3, columns * 0.8 - 24));
}

export function phaseLine({ state, play }: Phase, nameWidth: number, canvas: Canvas): string {
  const { paint } = canvas;
  const name = cell(play.name, nameWidth);
  switch (state) {
    case 'waiting':
      return paint('dim', `○ ${name.trimEnd()}`);
    case 'skipped':
      return paint('dim', `- ${name}  ${play.startedAt === undefined ? 'not run' : 'no hosts'}`);
    case 'running':
      return `${paint('cyan', canvas.spinner)} ${paint('bold', name)}  ${running(play, canvas)}`;
    case 'done':
      return `${paint('green', '✔')} ${name}  ${summary(play, canvas)}`;
    case 'failed':
      return `${paint('red', '✖')} ${name}  ${summary(play, canvas)}`;
  }
}

function running(play: Progress, canvas: Canvas): string {
  const { paint } = canvas;
  const failed = hostsThat('failed', play);
  const hosts = failed
    ? paint('red', `${failed} failed`)
    : paint('dim', `${hostsThat('done', play)}/${count(play.hosts.size, 'host')}`);
  return `${elapsed(play, canvas)}  ${bar(fractionDone(play), canvas)}  ${hosts}`;
}

function summary(play: Progress, canvas: Canvas): string {
  const changes = canvas.paint(play.changed ? 'yellow' : 'dim', `${play.changed} changed`);
  const doubts = canvas.paint('yellow', play.unknown ? `, ${play.unknown} unknown` : '');
  return `${elapsed(play, canvas)}  ${verdict(play, canvas)}${canvas.paint('dim', ',')} ${changes}${doubts}`;
}

function verdict(play: Progress, { paint }: Canvas): string {
  const failed = hostsThat('failed', play);
  if (failed) return paint('red', `${failed} of ${play.hosts.size} failed`);
  return play.endedAt === undefined ? paint('red', 'stopped') : paint('dim', count(play.hosts.size, 'host'));
}

function elapsed({ startedAt, endedAt }: Progress, { now, paint }: Canvas): string {
  return paint('dim', duration((endedAt ?? now) - (startedAt ?? now)).padStart(6));
}

function fractionDone({ hosts, steps }: Progress): number {
  let done = 0;
  for (const { state, step } of hosts.values()) {
    if (state === 'done' || state === 'failed') done += 1;
    else done += (state === 'busy' ? step - 1 : step) / Math.max(steps, step, 1);
  }
  return done / Math.max(1, hosts.size);
}
