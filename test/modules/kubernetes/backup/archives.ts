import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Header } from 'tar';
import { tarPieces } from '../../../../src/modules/kubernetes/backup/tar-pieces.ts';
import { scratch } from '../../../support/scratch.ts';

/** Never rewritten: users keep archives like it. Its keys were made for it, and guard nothing. */
export const FIXTURE = join(import.meta.dirname, 'format-1.tar.gz');

export const fileOf = (bytes) => join(scratch({ 'backup.tar.gz': bytes }), 'backup.tar.gz');

export function packed(members) {
  const blocks = members.flatMap(({ bytes = Buffer.alloc(0), type = 'File', ...fields }) => {
    const header = new Header({ ...fields, type, size: bytes.length, mode: 0o600 });
    header.encode();
    return [header.block, bytes, Buffer.alloc(-bytes.length & 511)];
  });
  return fileOf(gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)])));
}

/** The fixture with some members replaced, added or, for null, left out. */
export async function altered(changes, { keepsSums = false, extra = [] } = {}) {
  const members = new Map();
  for await (const { path, bytes } of tarPieces(FIXTURE))
    members.set(path, bytes ? Buffer.concat([members.get(path), bytes]) : Buffer.alloc(0));
  for (const [path, text] of Object.entries(changes)) {
    if (text === null) members.delete(path);
    else members.set(path, Buffer.from(String(text)));
  }
  const sums = [...members]
    .filter(([path]) => path !== 'SHA256SUMS')
    .map(([path, bytes]) => `${createHash('sha256').update(bytes).digest('hex')}  ${path}\n`);
  if (!keepsSums) members.set('SHA256SUMS', Buffer.from(sums.join('')));
  return packed([...[...members].map(([path, bytes]) => ({ path, bytes })), ...extra]);
}
