import { posix } from 'node:path';
import { ensureDirectory } from '../../../host/ensure.ts';
import type { Host } from '../../../host/host.ts';
import { bytesSource } from '../../../host/source.ts';
import { ModuleError } from '../../module.ts';
import { decode, encode } from '../encoding.ts';
import { type Found, locate } from '../real-path.ts';
import { adjust, type WriteOptions, write } from '../write.ts';

export const EDIT_ALIASES = { dest: 'path', destfile: 'path', name: 'path', attr: 'attributes' };

export interface EditedFile extends Found {
  /** Empty if there is no such file. */
  readonly text: string;
  readonly encoding?: string;
}

/** Reads the file to edit, which for a link is its target. */
export async function open(host: Host, path: string, encoding?: string): Promise<EditedFile> {
  const reading = host.read(path);
  // Reading a directory fails, and that has a message of its own.
  const [found] = await Promise.all([locate(host, path, { follow: true }), Promise.allSettled([reading])]);
  if (found.info?.type === 'directory') throw new ModuleError(`Path ${path} is a directory !`, { result: { rc: 256 } });
  return { ...found, encoding, text: decode((await reading) ?? Buffer.alloc(0), encoding) };
}

export function missing(subject: string, mend?: string): ModuleError {
  return new ModuleError(`${subject} does not exist !`, { result: { rc: 257 }, mend });
}

/** Writes the text if it is new, and else sees to the attributes. `edit` is the result's message for new text. */
export async function save(
  host: Host,
  file: EditedFile,
  text: string,
  edit: string,
  options: WriteOptions,
): Promise<{ msg: string; backup_file?: string }> {
  if (file.info && text === file.text) {
    const adjusted = await adjust(host, file.path, file.info, options);
    return { msg: adjusted ? 'ownership, perms or SE linux context changed' : '' };
  }
  if (!file.info) await ensureDirectory(host, posix.dirname(file.path));
  return { msg: edit, backup_file: await write(host, file, bytesSource(encode(text, file.encoding)), options) };
}
