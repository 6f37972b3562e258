import type { RunEvent, TaskEnd } from '../../engine/events.ts';
import { groupBy } from '../group-by.ts';
import { hasFailed, partsOf } from '../outcomes.ts';
import { palette } from '../palette.ts';
import { resultLines } from '../plain/result-lines.ts';
import { indent, joinLines, safeLine, safeLines } from '../text.ts';

interface Case {
  readonly suite: string;
  readonly host: string;
  readonly name: string;
  readonly milliseconds: number;
  readonly verdict?: { readonly tag: 'failure' | 'error' | 'skipped'; readonly message: string };
  readonly text: string;
}

const LOOK = { paint: palette(false), verbosity: 0, showOk: true, showSkipped: true };
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** A run as JUnit XML: a suite for each play, and a case for each task and host. */
export class JunitReport {
  private readonly cases: Case[] = [];

  hear(event: RunEvent): void {
    if (event.type !== 'task-end') return;
    const { play, host, task, milliseconds } = event;
    const text = resultLines(event, LOOK, (details) => details).join('\n');
    this.cases.push({ suite: play.name, host, name: task.name, milliseconds, verdict: verdictOf(event), text });
  }

  /** @param fault Why the run did not start or did not get to its end, so that its report cannot pass. */
  xml(fault?: string): string {
    const cases = [...this.cases];
    if (fault !== undefined) {
      const verdict = { tag: 'error', message: fault.split('\n', 1).join() } as const;
      cases.push({ suite: 'slipway', host: 'slipway', name: 'The run', milliseconds: 0, verdict, text: fault });
    }
    const suites = groupBy(cases, ({ suite }) => suite).flatMap((suite) => [
      `<testsuite${attributes({ name: suite[0].suite, ...countsOf(suite) })}>`,
      ...indent(suite.map(caseXml)),
      '</testsuite>',
    ]);
    return joinLines([
      '<?xml version="1.0" encoding="UTF-8"?>',
      `<testsuites${attributes({ name: 'slipway', ...countsOf(cases) })}>`,
      ...indent(suites),
      '</testsuites>',
    ]);
  }
}

function verdictOf(end: TaskEnd): Case['verdict'] {
  if (end.status === 'skipped') return { tag: 'skipped', message: 'skipped' };
  if (end.status === 'unknown') return { tag: 'skipped', message: 'known after apply' };
  if (!hasFailed(end) || end.recovery) return undefined;
  const message = partsOf(end).find(({ failure }) => failure)?.failure?.message ?? end.status;
  return { tag: end.status === 'unreachable' ? 'error' : 'failure', message };
}

function countsOf(cases: readonly Case[]) {
  const having = (tag: string) => cases.filter(({ verdict }) => verdict?.tag === tag).length;
  const time = seconds(cases.reduce((sum, { milliseconds }) => sum + milliseconds, 0));
  return {
    tests: cases.length,
    failures: having('failure'),
    errors: having('error'),
    skipped: having('skipped'),
    time,
  };
}

function caseXml({ host, name, milliseconds, verdict, text }: Case): string {
  const body = escaped(safeLines(text).join('\n'));
  const inner = verdict
    ? `<${verdict.tag}${attributes({ message: verdict.message })}>${body}</${verdict.tag}>`
    : `<system-out>${body}</system-out>`;
  return `<testcase${attributes({ classname: host, name, time: seconds(milliseconds) })}>${inner}</testcase>`;
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(safeLine(String(value)))}"`)
    .join('');
}

/** For text that has no control characters left. XML cannot hold half a surrogate pair either, nor U+FFFE and U+FFFF. */
function escaped(text: string): string {
  return text.replace(/[&<>"\p{Cs}\ufffe\uffff]/gu, (character) => ENTITIES[character] ?? '\ufffd');
}
