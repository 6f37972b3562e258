import { statSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import type { Origin } from '../base/errors.ts';
import { readTextFile } from '../base/text-file.ts';
import { safeLine } from './text.ts';

/** Words that go with a secret, the login part of a URL, and a bootstrap token. */
const SECRET = /pass|secret|token|key|credential|authorization|:\/\/[^\s/]*@|\b[a-z\d]{6}\.[a-z\d]{16}\b/i;
const LONGEST_QUOTE = 160;

/** `file:line`, relative to the working folder when the file is inside it. */
export function place({ file, line }: Origin): string {
  const near = relative(process.cwd(), file);
  const isInside = near !== '' && near.split(sep)[0] !== '..' && !isAbsolute(near);
  return safeLine(isInside ? near : file) + (line ? `:${line}` : '');
}

/** The line at `origin`, unless it cannot be read or may hold a secret. */
export function sourceLine({ file, line }: Origin): string | undefined {
  if (!line) return undefined;
  const lines = linesOf(file).slice(0, line);
  const text = lines[line - 1]?.trim();
  if (!text || mayBeSecret(lines)) return undefined;
  return safeLine(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text);
}

function linesOf(file: string): string[] {
  try {
    // A pipe, as from `-i <(...)`, would block a second reader.
    return statSync(file).isFile() ? readTextFile(file).split('\n') : [];
  } catch {
    return [];
  }
}

/** Judges the last line, and the lines that it is nested under: the value of `password: |` is on a later line. */
function mayBeSecret(lines: readonly string[]): boolean {
  if (lines[0]?.startsWith('$ANSIBLE_VAULT')) return true;
  let depth = Number.POSITIVE_INFINITY;
  for (const line of lines.toReversed()) {
    const start = line.search(/[^\s-]/);
    if (start < 0 || start >= depth) continue;
    if (SECRET.test(line)) return true;
    depth = start;
  }
  return false;
}
