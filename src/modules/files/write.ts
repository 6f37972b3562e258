import { randomInt } from 'node:crypto';
import type { Source } from '../../host/change.ts';
import { ensureAttributes, replaceFile, type Wanted } from '../../host/ensure.ts';
import type { FileInfo, Host } from '../../host/host.ts';
import type { ParametersOf } from '../module.ts';
import { flag, text } from '../types.ts';
import { attributeParameters } from './attributes.ts';
import { ensureLabels, type Labels, labelParameters } from './labels.ts';
import type { Found } from './real-path.ts';

export const unsafeWrites = () =>
  flag().default(false).describe('Write in place where the file cannot be replaced, as when it is a mount point.');

/** What every module that writes a file takes. */
export const writeParameters = () => ({
  ...attributeParameters(),
  ...labelParameters(),
  backup: flag().default(false).describe('Keep the old file beside the new one, with the time in its name.'),
  unsafe_writes: unsafeWrites(),
  validate: text()
    .refine((command) => command === '' || command.includes('%s'), 'must contain %s')
    .optional()
    .describe('A command that must accept the new file, named by `%s`, before it takes its place.'),
});

export type WriteOptions = ParametersOf<typeof writeParameters>;

/** Writes a file that is known to differ, and gives the path of the backup if it made one. */
export async function write(
  host: Host,
  { path, info }: Found,
  source: Source,
  options: WriteOptions,
): Promise<string | undefined> {
  const { mode, owner, group, validate, unsafe_writes: mayOverwrite } = options;
  const backup = options.backup && info ? await backUp(host, path, info) : undefined;
  await replaceFile(host, path, info, source, { mode, owner, group, validate: validate || undefined, mayOverwrite });
  await ensureLabels(host, path, options);
  return backup;
}

/** Gives what is there already its mode, owners and labels, and says whether that changed anything. */
export async function adjust(host: Host, path: string, info: FileInfo, wanted: Wanted & Labels): Promise<boolean> {
  const changed = await ensureAttributes(host, path, info, wanted);
  return (await ensureLabels(host, path, wanted)) || changed;
}

export async function backUp(host: Host, path: string, info: FileInfo): Promise<string | undefined> {
  const [sha256, original] = await Promise.all([
    host.digest(path),
    info.type === 'link' ? host.stat(path, { follow: true }) : info,
  ]);
  if (sha256 === undefined) return undefined;
  // Ansible's form of name, which people's clean-up jobs match. The number keeps two backups in one second apart.
  const backup = `${path}.${randomInt(1e5, 1e6)}.${new Date().toISOString().slice(0, 19).replace('T', '@')}~`;
  await replaceFile(host, backup, original, { kind: 'remote', path, sha256 });
  return backup;
}
