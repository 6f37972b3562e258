import type { TaskEnd } from '../../engine/events.ts';
import { effectLines, knownAfterApply } from '../effects/effect-lines.ts';
import { failureDetails, type Look, locate } from '../failure.ts';
import { inlineJson, prettyJson } from '../json.ts';
import { type Filter, hasFailed, hostLabel, isWanted, loneMessage, type Part, partsOf } from '../outcomes.ts';
import { STATUS_COLORS } from '../palette.ts';
import type { Shorten } from '../repeats.ts';
import { indent, safeLine, safeLines } from '../text.ts';

/** What a task came to on one host, in the words of ansible-playbook. */
export function resultLines(end: TaskEnd, look: Look & Filter, shorten: Shorten): string[] {
  const lines = partsOf(end)
    .filter((part) => isWanted(part, look))
    .flatMap((part) => partLines(end, part, look, shorten));
  return end.recovery === 'ignored' ? [...lines, look.paint('cyan', '...ignoring')] : lines;
}

function partLines(end: TaskEnd, part: Part, look: Look & Filter, shorten: Shorten): string[] {
  const message = part.failure ? safeLines(part.failure.message) : [];
  const text = ownText(end, part);
  const value = text ? undefined : (printedValue(part, look) ?? message.shift());
  const head = opening(hostLabel(end, part), part) + (value ? ` => ${value}` : '');
  const details = part.failure ? failureDetails(locate(part.failure, end), look) : [];
  return [
    ...head.split('\n').map((line) => look.paint(STATUS_COLORS[part.status], line)),
    ...indent([...(text ?? message), ...shorten(details, safeLine(end.host))]),
    ...indent(look.showDiff ? effectLines(end, part, look) : []),
  ];
}

/** Scripts read what Ansible's modules show as JSON. The tables of Slipway's own are for people. */
function ownText({ task }: TaskEnd, { shown }: Part): string[] | undefined {
  const message = ['debug', 'assert'].includes(task.module) ? undefined : loneMessage(shown);
  return typeof message === 'string' ? safeLines(message) : undefined;
}

function opening(host: string, part: Part): string {
  const item = part.label === undefined ? undefined : `(item=${safeLine(part.label)})`;
  if (hasFailed(part)) {
    return item ? `failed: [${host}] ${item}` : `fatal: [${host}]: ${part.status.toUpperCase()}!`;
  }
  const word = part.status === 'skipped' ? 'skipping' : part.status;
  const doubt = part.status === 'unknown' ? ` ${knownAfterApply(part.waitsFor)}` : '';
  return `${word}: [${host}]${item ? ` => ${item}` : ''}${doubt}`;
}

function printedValue({ shown, result }: Part, { verbosity }: Look): string | undefined {
  if (shown !== undefined) return prettyJson(shown);
  if (verbosity === 0) return undefined;
  return verbosity < 3 ? inlineJson(result) : prettyJson(result);
}
