import { accessSync, constants, mkdirSync } from 'node:fs';
import { InputError } from '../base/errors.ts';
import { packageRole } from '../engine/package/package-role.ts';
import type { Choice } from '../engine/package/role-content.ts';
import { loadProject } from '../engine/project.ts';
import { PlanProgress } from '../report/plan/progress.ts';
import { joinLines, safeLine } from '../report/text.ts';
import { count, size } from '../report/units.ts';
import { projectOptionsOf } from './open-project.ts';
import { underProgress } from './planning.ts';
import type { RunFlags } from './run-flags.ts';

export interface PackageFlags extends RunFlags, Omit<Choice, 'role'> {
  readonly out: string;
}

export async function makePackage(role: string, flags: PackageFlags): Promise<void> {
  const { stdout, stderr, env } = process;
  const project = await loadProject(projectOptionsOf([], flags));
  makeWritable(flags.out);
  const progress = new PlanProgress(stderr, env);
  const built = await underProgress(progress, 'No package was written, since this was interrupted', (signal) =>
    packageRole(project, { ...flags, role }, { listener: (event) => progress.hear(event), signal }),
  );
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
