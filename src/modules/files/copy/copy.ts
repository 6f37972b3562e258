import { posix } from 'node:path';
import { InputError, SlipwayError } from '../../../base/errors.ts';
import { Vault } from '../../../base/vault/vault.ts';
import { findLocalFile } from '../../../content/local-file.ts';
import { expandPath } from '../../../host/account.ts';
import type { Host } from '../../../host/host.ts';
import { bytesSource } from '../../../host/source.ts';
import { dumps } from '../../../template/python/json.ts';
import { str } from '../../../template/python/str.ts';
import { isDict, type Value } from '../../../template/value.ts';
import { defineModule, type ModuleContext, type ParametersOf } from '../../module.ts';
import { anything, flag, text } from '../../types.ts';
import { encode } from '../encoding.ts';
import { type Entry, localEntry, remoteEntry } from './originals.ts';
import { type Original, place, placeParameters, sha1Of } from './place.ts';
import { placeTree } from './tree.ts';

const parameters = () => ({
  src: text().optional().describe('A file or directory. With a final slash, only what is in the directory is copied.'),
  content: anything().optional().describe('The text to write instead. A list or dictionary is written as JSON.'),
  remote_src: flag().default(false).describe('`src` is on the host, not on the controller.'),
  local_follow: flag()
    .optional()
    .describe('Copy the targets of the links in `src`: so by default, but not for `remote_src`.'),
  decrypt: flag().default(true).describe('If false, a file that is encrypted with a vault is copied as it is.'),
  checksum: text().optional().describe('The SHA-1 that the file must have.'),
  ...placeParameters(),
});

type Given = ParametersOf<typeof parameters>;

export const copy = defineModule({
  name: 'copy',
  summary: 'Puts a file, a directory or some text on a host.',
  writes: 'dest',
  aliases: { attr: 'attributes' },
  parameters,

  async run(given, context) {
    const { src, content, dest } = given;
    if (src && content !== undefined) throw new InputError('src and content are mutually exclusive');
    if (content !== undefined) return placeChecked(context.host, { source: bytesSource(bytesOf(content)) }, given);
    if (!src) throw new InputError('src (or content) is required');
    const { path, entry } = await readSource(src, given, context);
    if (entry.kind === 'file') return { src: path, ...(await placeChecked(context.host, entry, given)) };
    const root = src.endsWith('/') ? dest : posix.join(dest, entry.name);
    await placeTree(context.host, entry, root, given);
    return { src: path, dest: given.remote_src ? dest : posix.join(dest, '/') };
  },
});

function bytesOf(content: Value): Buffer {
  return encode(isDict(content) || Array.isArray(content) ? dumps(content) : str(content));
}

async function readSource(
  src: string,
  { remote_src, local_follow, decrypt }: Given,
  { host, scope }: ModuleContext,
): Promise<{ path: string; entry: Entry }> {
  const reading = { follow: local_follow ?? !remote_src, vault: decrypt ? (scope.vault ?? new Vault()) : undefined };
  const path = remote_src ? await expandPath(host, src) : findLocalFile(src, 'files', scope);
  return { path, entry: await (remote_src ? remoteEntry(host, path, reading) : localEntry(path, reading)) };
}

async function placeChecked(host: Host, original: Original, given: Given) {
  const actual = given.checksum && (await sha1Of(host, original.source));
  if (actual !== given.checksum) throw new SlipwayError(`The file's SHA-1 is ${actual}, not ${given.checksum}`);
  return place(host, original, given);
}
