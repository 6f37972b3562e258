import type { TaskEnd } from '../../engine/events.ts';
import type { Json } from '../../template/value.ts';
import { effectLines, knownAfterApply } from '../effects/effect-lines.ts';
import { failureDetails, type Look, locate } from '../failure.ts';
import { type Group, groupBy } from '../group-by.ts';
import { inlineJson, prettyJson } from '../json.ts';
import { type Filter, hasFailed, hostLabel, isWanted, loneMessage, type Part, partsOf } from '../outcomes.ts';
import { STATUS_COLORS } from '../palette.ts';
import type { Shorten } from '../repeats.ts';
import { indent, safeLine, safeLines } from '../text.ts';
import { hostNameLines } from './host-names.ts';

/** Something that one host has to tell, which stays on the screen. */
export interface Notice {
  readonly title: string;
  readonly host: string;
  readonly item: string;
  readonly message: readonly string[];
  readonly details: readonly string[];
}

/** Hosts whose names take more than this get a line to themselves. */
const SHORT_LABEL = 40;

/** Failures, doubts, shown values and, with --diff, effects; at -v, every result. */
export function noticesOf(end: TaskEnd, look: Look & Filter): Notice[] {
  const hasNews = (part: Part) =>
    hasFailed(part) || part.status === 'unknown' || part.shown !== undefined || (look.showDiff && part.effects?.length);
  return partsOf(end)
    .filter((part) => hasNews(part) || (look.verbosity > 0 && isWanted(part, look)))
    .map((part) => {
      const isBrief = end.recovery === 'ignored' && look.verbosity === 0;
      return {
        title: titleOf(end, part, look),
        host: hostLabel(end, part),
        item: part.label === undefined ? '' : ` (item=${safeLine(part.label)})`,
        message: messageOf(part, look),
        details: [
          ...(part.failure && !isBrief ? failureDetails(locate(part.failure, end), look) : []),
          ...(look.showDiff ? effectLines(end, part, look) : []),
        ],
      };
    });
}

function titleOf({ task, recovery }: TaskEnd, part: Part, { paint }: Look): string {
  const name = paint('bold', safeLine(task.name));
  if (hasFailed(part)) {
    if (recovery) return `${paint('yellow', '!')} ${name}  ${paint('yellow', `${part.status}, ${recovery}`)}`;
    return `${paint('red', '✖')} ${name}  ${paint('red', part.status)}`;
  }
  const status = part.status === 'ok' ? '' : `  ${paint(STATUS_COLORS[part.status], part.status)}`;
  return `${paint('cyan', '›')} ${name}${status}`;
}

function messageOf({ status, waitsFor, failure, shown, result }: Part, { verbosity }: Look): string[] {
  if (status === 'unknown') return [knownAfterApply(waitsFor)];
  const message = failure ? safeLines(failure.message) : [];
  if (shown !== undefined) return [...message, ...shownLines(shown)];
  return failure || verbosity === 0 ? message : [inlineJson(result)];
}

/** A lone message reads best as text. */
function shownLines(shown: Json): string[] {
  const value = loneMessage(shown) ?? shown;
  return typeof value === 'string' ? safeLines(value) : prettyJson(value).split('\n');
}

/** One block for notices that differ in no more than their message, and in it one entry for each message. */
export function noticeBlocks(notices: readonly Notice[], look: Look, shorten: Shorten): string[][] {
  return groupBy(notices, ({ title, details }) => [title, ...details].join('\n')).map((block) => [
    block[0].title,
    ...indent(
      groupBy(block, ({ item, message }) => [item, ...message].join('\n')).flatMap((same) => entryLines(same, look)),
    ),
    ...indent(shorten(block[0].details, block[0].host)),
  ]);
}

function entryLines(same: Group<Notice>, { paint }: Look): string[] {
  const { item, message } = same[0];
  const label = `${hostNameLines(same.map(({ host }) => host)).join('\n')}${item}:`;
  if (message.length === 1 && label.length <= SHORT_LABEL) return [`${paint('cyan', label)} ${message[0]}`];
  return [...label.split('\n').map((line) => paint('cyan', line)), ...indent(message)];
}
