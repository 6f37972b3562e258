import type { DownloadEffect, Effect, FileEffect, ToolEffect, Transition } from '../../host/effect.ts';
import type { Color } from '../palette.ts';
import { safeLine, safeLines } from '../text.ts';
import { count } from '../units.ts';

/** An effect in words that are safe to show, before any format's markup. */
export interface Wording {
  readonly sign: string;
  readonly color: Color;
  readonly subject: string;
  readonly remarks: readonly string[];
  /** The lines of a diff, or the later lines of a script. */
  readonly body: readonly string[];
  /** Says how much of the body is left out. */
  readonly cut?: string;
}

const FILE_SIGNS = { create: ['+', 'green'], change: ['~', 'yellow'], remove: ['-', 'red'] } as const;
const TOOL_SIGNS = { package: '*', system: '*', service: '↻', command: '$' };
const CONTENT_REMARKS = {
  text: '',
  binary: 'new content',
  hidden: 'content hidden',
  unknown: 'content known after apply',
};
/** A change to a file is what people review, so far more of it is shown than of a new file. */
const MOST_LINES = { create: 6, change: 60, script: 6 };
const SHORT_DIGEST = /^(\w+:\w{12})\w+$/;

export function wordingOf(effect: Effect, isWhole: boolean): Wording {
  if (effect.kind === 'download') return downloadWording(effect, isWhole);
  const wording = effect.kind === 'file' ? fileWording(effect) : toolWording(effect);
  const isNew = effect.kind === 'file' ? effect.action === 'create' : effect.diff?.startsWith('@@ -0,0 ');
  const most = MOST_LINES[isNew ? 'create' : effect.kind === 'file' || effect.diff ? 'change' : 'script'];
  if (isWhole || wording.body.length <= most) return wording;
  const body = wording.body.slice(0, most - 2);
  return { ...wording, body, cut: count(wording.body.length - body.length, 'more line') };
}

function downloadWording({ url, version, digest }: DownloadEffect, isWhole: boolean): Wording {
  const shownDigest = isWhole ? digest : digest?.replace(SHORT_DIGEST, '$1…');
  const remarks = told([version && `version ${version}`, shownDigest ?? 'no checksum']);
  return { sign: '↓', color: 'cyan', subject: safeLine(url), remarks, body: [] };
}

function toolWording({ kind, summary, reason, diff }: ToolEffect): Wording {
  const [subject = '', ...body] = safeLines(`${summary.trim()}\n${diff ?? ''}`.trimEnd());
  return { sign: TOOL_SIGNS[kind], color: 'yellow', subject, remarks: told([reason]), body };
}

function fileWording({ action, type, path, mode, owner, group, target, content, diff }: FileEffect): Wording {
  const [sign, color] = FILE_SIGNS[action];
  const isNew = action === 'create';
  const remarks = told([
    transition('link to', target),
    transition('mode', mode),
    transition('owner', owner),
    transition('group', group),
    content && !(isNew && content === 'binary') ? CONTENT_REMARKS[content] : undefined,
  ]);
  // The dot keeps a last line that is blank, or ends in spaces, from being trimmed.
  const lines = diff ? safeLines(`${diff}\n.`).slice(0, diff.endsWith('\n') ? -2 : -1) : [];
  return {
    sign,
    color,
    subject: safeLine(type === 'directory' ? path.replace(/\/?$/, '/') : path),
    remarks: action === 'change' && !content && remarks.length === 0 ? ['times'] : remarks,
    body: isNew ? lines.filter((line) => !line.startsWith('@@')) : lines,
  };
}

function transition(label: string, change: Transition | undefined): string | undefined {
  return change && `${label} ${change.from === undefined ? '' : `${change.from} → `}${change.to}`;
}

function told(remarks: readonly (string | undefined)[]): string[] {
  return remarks.flatMap((remark) => (remark ? [safeLine(remark)] : []));
}
