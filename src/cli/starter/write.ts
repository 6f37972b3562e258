import { lstatSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, messageOf, SlipwayError } from '../../base/errors.ts';
import { writeWhole } from '../../base/whole-file.ts';
import { STARTER_FILES, type StarterFile } from './files.ts';

export interface Outcome {
  readonly path: string;
  readonly isNew: boolean;
  /** What the file that was kept lacks. */
  readonly needs?: string;
}

/** Writes those of a new project's files that are not there yet. */
export async function writeStarter(directory: string): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const file of STARTER_FILES) {
    const path = join(directory, file.path);
    try {
      outcomes.push(await place(path, file));
    } catch (cause) {
      if (codeOf(cause) === undefined) throw cause;
      throw new SlipwayError(`Cannot write ${path}: ${messageOf(cause)}`, {
        mend: 'Name a folder that you may write to, or move what is in the way.',
        cause,
      });
    }
  }
  return outcomes;
}

async function place(path: string, { content, needs }: StarterFile): Promise<Outcome> {
  if (lstatSync(path, { throwIfNoEntry: false })) {
    const isLacking = needs && !(await readFile(path, 'utf8').catch(() => '')).includes(needs.text);
    return { path, isNew: false, needs: isLacking ? needs.described : undefined };
  }
  await mkdir(dirname(path), { recursive: true });
  writeWhole(path, await content());
  return { path, isNew: true };
}
