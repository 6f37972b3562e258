import { closeSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { Writable } from 'node:stream';
import { codeOf, messageOf, SlipwayError } from '../../base/errors.ts';
import { appendWhole, writeWhole } from '../../base/whole-file.ts';

/** What hosts said is for the user alone. */
const PRIVATE = 0o600;

/** A reader finds the old file or the whole new one. */
export function replaceFile(file: string, text: string): void {
  inFolderOf(file, () => writeWhole(file, text, PRIVATE));
}

/** Writes at once, so that a run that is killed loses nothing. A full disk is told of, and does not stop the run. */
export function openRecord(file: string, flags: 'w' | 'a', warn: (message: string) => void): Writable {
  const descriptor = inFolderOf(file, () => openSync(file, flags, PRIVATE));
  const stream = new Writable({
    write(chunk, _encoding, done) {
      try {
        appendWhole(descriptor, chunk);
        done();
      } catch (error) {
        done(new Error(cannotWrite(file, error)));
      }
    },
  });
  return stream.on('error', ({ message }) => warn(message)).on('close', () => closeSync(descriptor));
}

function inFolderOf<Result>(file: string, write: () => Result): Result {
  try {
    mkdirSync(dirname(file), { recursive: true });
    return write();
  } catch (cause) {
    throw new SlipwayError(cannotWrite(file, cause), { cause, mend: 'Name a file in a folder that you can write to.' });
  }
}

function cannotWrite(file: string, error: unknown): string {
  if (codeOf(error) === 'EEXIST') return `Cannot write ${file}: ${dirname(file)} is not a folder`;
  return `Cannot write ${file}: ${messageOf(error).replace(/^\w+: ([^,]*).*/s, '$1')}`;
}
