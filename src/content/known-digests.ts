import type { Algorithm, Host } from '../host/host.ts';
import { batched } from '../host/real/batch.ts';
import { fileStamps, type Stamp } from '../host/stamps.ts';
import type { Downloads } from './download/downloads.ts';

/** A smaller file is hashed in less time than its stamp takes. */
export const BIG_BYTES = 1_000_000;

/** Gives what `host.digest` gives, but reads a big file only if no run has hashed this version of it. */
export function knownDigests({ host, downloads }: { host: Host; downloads: Downloads }): Host['digest'] {
  const memory = downloads.memory<string>('digests-1');
  const stampOf = batched<Stamp>(async (paths) => {
    const { stamps } = await host.look(fileStamps(paths));
    return new Map(paths.flatMap((path, index) => (stamps[index] ? [[path, stamps[index]]] : [])));
  });

  return async (path, algorithm: Algorithm = 'sha256') => {
    const info = await host.stat(path, { follow: true });
    const stamp = info?.type === 'file' && info.size >= BIG_BYTES ? await stampOf(path) : undefined;
    // The stamp is of the file on the disk, which a plan may be about to replace.
    if (!stamp || stamp.inode !== info?.inode) return host.digest(path, algorithm);
    const key = `${algorithm} ${stamp.text}`;
    const known = await memory.recall(key);
    if (known) return known;
    const digest = await host.digest(path, algorithm);
    if (digest && (await stampOf(path))?.text === stamp.text) await memory.keep(key, digest);
    return digest;
  };
}
