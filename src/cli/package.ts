import { accessSync, constants, mkdirSync } from 'node:fs';
import { InputError, SlipwayError } from '../base/errors.ts';
import { packageRole } from '../engine/package/package-role.ts';
import type { Choice } from '../engine/package/role-content.ts';
import { loadProject } from '../engine/project.ts';
import { PlanProgress } from '../report/plan/progress.ts';
import { joinLines, safeLine } from '../report/text.ts';
import { count, size } from '../report/units.ts';
import { EXIT } from './exit-codes.ts';
import { interruptibly } from './interruption.ts';
import { projectOptionsOf } from './open-project.ts';
import type { RunFlags } from './run-flags.ts';

export interface PackageFlags extends RunFlags, Omit<Choice, 'role'> {
  readonly out: string;
}

export async function makePackage(role: string, flags: PackageFlags): Promise<void> {
  const { stdout, stderr, env } = process;
  const project = await loadProject(projectOptionsOf([], flags));
  makeWritable(flags.out);
  const progress = new PlanProgress(stderr, env);
  const built = await interruptibly(async (signal) => {
    progress.resume();
    try {
      return await packageRole(project, { ...flags, role }, { listener: (event) => progress.hear(event), signal });
    } catch (error) {
      if (!signal.aborted) throw error;
      process.exitCode = EXIT.interrupted;
      throw new SlipwayError('No package was written, since this was interrupted');
    } finally {
      progress.pause();
    }
  });
  stdout.write(joinLines([`Wrote ${safeLine(built.file)}: ${count(built.files, 'file')}, ${size(built.size)}.`]));
}

function makeWritable(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (cause) {
    throw new InputError(`Cannot write to ${folder}`, { mend: 'Name a folder that you can write to.', cause });
  }
}
