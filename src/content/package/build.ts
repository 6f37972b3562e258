import { chmod, copyFile, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { SlipwayError } from '../../base/errors.ts';
import { sh } from '../../base/shell-words.ts';
import { succeeded } from '../../host/errors.ts';
import type { Host } from '../../host/host.ts';
import type { Entry } from '../entry.ts';
import { deb } from './deb.ts';
import type { Packager } from './packager.ts';
import { rpm } from './rpm.ts';
import { scriptsFor } from './scripts.ts';
import type { Format, Spec } from './spec.ts';
import { stage, type Workshop } from './stage.ts';

const PACKAGERS: Record<Format, Packager> = { deb, rpm };

export interface Order {
  readonly format: Format;
  readonly spec: Spec;
  readonly entries: readonly Entry[];
  /** The folder that gets the package. */
  readonly out: string;
}

export interface Built {
  readonly file: string;
  readonly size: number;
  /** How many files and links it has. */
  readonly files: number;
}

export async function buildPackage({ format, spec, entries, out }: Order, workshop: Workshop): Promise<Built> {
  const packager = PACKAGERS[format];
  const { controller } = workshop.machines;
  await checkTool(controller, packager);
  const tree = await stage(entries, workshop);
  const args = await packager.prepare({ spec, tree, scripts: scriptsFor(spec, entries, tree) }, workshop.folder);
  const name = packager.fileName(spec);
  const script = sh`umask 022; exec ${packager.tool} ${args}`;
  succeeded(await controller.run({ kind: 'command', summary: packager.tool, script }), `build ${name}`);

  const [made, file] = [join(workshop.folder, name), join(out, name)];
  const files = tree.files.filter(({ type }) => type !== 'directory');
  // What others may not read on a host, they may not read in the package.
  if (files.some(({ mode }) => (mode & 0o004) === 0)) await chmod(made, 0o600);
  await deliver(made, file);
  return { file, size: (await stat(file)).size, files: files.length };
}

/** Now, rather than after the downloads. */
async function checkTool(controller: Host, { tool, toolFrom }: Packager): Promise<void> {
  if (await controller.look({ script: sh`command -v ${tool}`, parse: ({ code }) => code === 0 })) return;
  throw new SlipwayError(`This machine has no ${tool}`, { mend: `Install the package ${toolFrom}.` });
}

/** Whole or not at all, though it may cross file systems. */
async function deliver(from: string, to: string): Promise<void> {
  const partial = `${to}.${process.pid}.part`;
  try {
    await copyFile(from, partial);
    await rename(partial, to);
  } finally {
    await rm(partial, { force: true });
  }
}
