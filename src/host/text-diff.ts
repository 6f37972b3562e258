import { isUtf8 } from 'node:buffer';
import { oncePerBuffer, oncePerText } from '../base/shared-work.ts';
import { Unknown } from '../base/unknown.ts';
import type { Write } from './change.ts';
import type { FileEffect } from './effect.ts';
import type { FileInfo, Host } from './host.ts';

const MOST_BYTES = 512 * 1024;
/** Finding the shortest diff takes time that grows with the square of this. */
const MOST_EDITS = 2000;

const textOf = oncePerBuffer((bytes) => (!bytes.includes(0) && isUtf8(bytes) ? bytes.toString() : undefined));

/** For a new text, the diffs from the old ones. */
const diffsTo = oncePerText((after) => {
  let creation: string | undefined;
  const changeFrom = oncePerText((before) => unifiedDiff(before, after));
  return (before: string) => {
    if (before !== '') return changeFrom(before);
    creation ??= replacement(before, after);
    return creation;
  };
});

/** What a write does to a file's text. */
export async function diffOf(
  host: Host,
  { path, source }: Write,
  current: FileInfo | undefined,
): Promise<Pick<FileEffect, 'content' | 'diff'>> {
  if (source.kind === 'stream') return { content: 'binary' };
  if (source.kind === 'bytes' && source.isSecret) return { content: 'hidden' };
  if (source.kind === 'download') return { content: source.checksum ? 'binary' : 'unknown' };
  if (source.kind === 'local' || (source.kind === 'remote' && source.url)) return { content: 'binary' };
  const readSmall = async (file: string) =>
    ((await host.stat(file, { follow: true }))?.size ?? 0) > MOST_BYTES ? undefined : host.read(file);
  try {
    const [before, after] = await Promise.all([
      current?.type === 'file' ? readSmall(path) : Buffer.alloc(0),
      source.kind === 'bytes' ? source.bytes : readSmall(source.path),
    ]);
    const [from, to] = [before, after].map((bytes) =>
      bytes && bytes.length <= MOST_BYTES ? textOf(bytes) : undefined,
    );
    if (from === undefined || to === undefined) return { content: 'binary' };
    return { content: 'text', diff: await diffsTo(to)(from) };
  } catch (error) {
    if (error instanceof Unknown) return { content: 'unknown' };
    throw error;
  }
}

export async function unifiedDiff(before: string, after: string): Promise<string> {
  const { structuredPatch } = await import('diff');
  const patch = structuredPatch('', '', before, after, '', '', { context: 3, maxEditLength: MOST_EDITS });
  if (!patch) return replacement(before, after);
  const hunks = patch.hunks.map(({ oldStart, oldLines, newStart, newLines, lines }) => {
    return `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@\n${lines.join('\n')}\n`;
  });
  return hunks.join('');
}

/** One hunk that takes every old line out and puts every new one in. */
export function replacement(before: string, after: string): string {
  if (before === after) return '';
  const count = (text: string) => text.split('\n').length - (text === '' || text.endsWith('\n') ? 1 : 0);
  const marked = (sign: string, text: string) => {
    if (text === '') return '';
    const lines = `${sign}${text.replace(/\n$/, '').replaceAll('\n', `\n${sign}`)}\n`;
    return text.endsWith('\n') ? lines : `${lines}\\ No newline at end of file\n`;
  };
  return `@@ -${range(1, count(before))} +${range(1, count(after))} @@\n${marked('-', before)}${marked('+', after)}`;
}

/** An empty range is named by the line before it. */
function range(start: number, lines: number): string {
  return `${lines === 0 ? start - 1 : start},${lines}`;
}
