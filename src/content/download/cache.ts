import { createHash, randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { codeOf, messageOf, SlipwayError } from '../../base/errors.ts';
import type { Checksum, Request } from '../../host/change.ts';
import { digestOfFile, noteDigest } from '../../host/controller-file.ts';
import { wrongDigest } from './errors.ts';

export interface Cached {
  readonly file: string;
  readonly size: number;
  readonly sha256: string;
}

/** With less, the download would stop for each chunk's write. */
const WRITE_BUFFER_BYTES = 1024 * 1024;
const DISK_FAULTS = new Set(['ENOSPC', 'EDQUOT', 'EFBIG', 'EACCES', 'EROFS', 'ENOTDIR', 'EEXIST']);

/** Files named by their digests. Each arrives by rename, so processes can share the folder without locks. */
export class Cache {
  constructor(private readonly folder: string) {}

  /** A damaged file counts as absent, and the next download replaces it. */
  async find(sha256: string): Promise<Cached | undefined> {
    const file = this.pathOf(sha256);
    const found = await digestOfFile(file).catch(() => undefined);
    return found === sha256 ? { file, sha256, size: (await stat(file)).size } : undefined;
  }

  /** Keeps the bytes only if `check` does not throw. */
  async add(chunks: AsyncIterable<Buffer>, check: (staged: Cached) => Promise<void>): Promise<Cached> {
    const staging = join(this.folder, `.partial-${randomUUID()}`);
    try {
      // What was fetched with a login is not for other users of this machine.
      await mkdir(join(this.folder, 'sha256'), { recursive: true, mode: 0o700 });
      const staged = await save(chunks, staging);
      await check(staged);
      const file = this.pathOf(staged.sha256);
      await rename(staging, file);
      await noteDigest(file, staged.sha256);
      return { ...staged, file };
    } catch (cause) {
      await rm(staging, { force: true }).catch(() => undefined);
      if (!DISK_FAULTS.has(codeOf(cause) ?? '')) throw cause;
      throw new SlipwayError(`Cannot write to the download cache: ${messageOf(cause)}`, {
        mend: 'Set SLIPWAY_CACHE to a folder that you can write to and that has room.',
        cause,
      });
    }
  }

  private pathOf(sha256: string): string {
    return join(this.folder, 'sha256', sha256);
  }
}

export async function checkAgainst({ file, sha256 }: Cached, request: Request, expected?: Checksum): Promise<void> {
  if (!expected) return;
  const found = expected.algorithm === 'sha256' ? sha256 : await digestOfFile(file, expected.algorithm);
  if (found !== expected.digest) throw wrongDigest(request, expected.algorithm, found, expected.digest);
}

async function save(chunks: AsyncIterable<Buffer>, file: string): Promise<Cached> {
  const hash = createHash('sha256');
  const output = createWriteStream(file, { flags: 'wx', mode: 0o600, highWaterMark: WRITE_BUFFER_BYTES });
  async function* hashed() {
    for await (const chunk of chunks) {
      hash.update(chunk);
      yield chunk;
    }
  }
  await pipeline(hashed, output);
  return { file, size: output.bytesWritten, sha256: hash.digest('hex') };
}
