import type { Status, TaskEnd } from '../engine/events.ts';
import type { Json } from '../template/value.ts';
import { effectLines } from './effects/effect-lines.ts';
import type { Look } from './failure.ts';
import { inlineJson, prettyJson } from './json.ts';
import { STATUS_COLORS } from './palette.ts';
import { safeLine, safeLines } from './text.ts';

interface ExecLook extends Look {
  readonly oneLine: boolean;
  readonly showDiff: boolean;
  readonly isCheck: boolean;
}

const WORDS: Record<Status, string> = {
  ok: 'SUCCESS',
  changed: 'CHANGED',
  skipped: 'SKIPPED',
  unknown: 'SKIPPED',
  failed: 'FAILED!',
  unreachable: 'UNREACHABLE!',
};

/** What a module came to on one host, in the words of the `ansible` command. */
export function execLines(end: TaskEnd, look: ExecLook): string[] {
  const lines = resultLines(end, look).map((line) => look.paint(STATUS_COLORS[end.status], line));
  return [...(look.showDiff ? effectLines(end, end, look) : []), ...lines];
}

function resultLines({ host, status, task, result, shown }: TaskEnd, { oneLine, isCheck }: ExecLook): string[] {
  const head = `${safeLine(host)} | ${WORDS[status]}`;
  const text = (field: string) => String(result[field] ?? '');
  if (WORDS[status] === 'SKIPPED') return [head];
  if (status === 'unreachable' && oneLine) return [`${head}: ${safeLine(text('msg'))}`];
  const isCommand = ['command', 'shell', 'raw'].includes(task.module) && status !== 'unreachable';
  if (isCommand && isCheck && status === 'changed') return [`${safeLine(host)} | ${WORDS.skipped}`];
  const commandHead = `${head.replace(/!$/, '')} | rc=${safeLine(text('rc')) || -1}`;
  if (isCommand && !oneLine)
    return [`${commandHead} >>`, ...safeLines(['stdout', 'stderr', 'msg'].map(text).filter(Boolean).join('\n'))];
  if (isCommand && status !== 'failed') {
    const stream = (name: string) => `(${name}) ${safeLines(text(name)).join('\\n')}`;
    return [`${commandHead} | ${stream('stdout')}${result.stderr ? ` ${stream('stderr')}` : ''}`];
  }
  const { failed: _, ...fields } = result;
  const json: Json = task.module === 'debug' && shown !== undefined ? shown : fields;
  return `${head} => ${oneLine ? inlineJson(json) : prettyJson(json)}`.split('\n');
}
