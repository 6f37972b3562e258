import { randomUUID } from 'node:crypto';
import {
  fstatSync,
  ftruncateSync,
  lstatSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** A reader finds the old file or the whole new one, also when the disk fills up. A link's target is replaced. */
export function writeWhole(file: string, content: string | Buffer, mode = 0o666): void {
  const existing = statSync(file, { throwIfNoEntry: false });
  // A rename would replace a pipe or a device, and the link to a file that is yet to be.
  if (existing ? !existing.isFile() : isLink(file)) writeFileSync(file, content, { mode });
  else replace(existing ? realpathSync(file) : file, content, mode);
}

function replace(target: string, content: string | Buffer, mode: number): void {
  const staging = join(dirname(target), `.${basename(target)}.${randomUUID()}`);
  try {
    writeFileSync(staging, content, { mode, flag: 'wx' });
    renameSync(staging, target);
  } finally {
    rmSync(staging, { force: true });
  }
}

/** Adds lines to the end of an open file. If they do not all fit, it takes back those that did. */
export function appendWhole(descriptor: number, lines: Buffer): void {
  let written = 0;
  try {
    while (written < lines.length) written += writeSync(descriptor, lines, written);
  } catch (error) {
    const file = fstatSync(descriptor);
    if (written > 0 && file.isFile()) ftruncateSync(descriptor, file.size - written);
    throw error;
  }
}

function isLink(file: string): boolean {
  return lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink() === true;
}
