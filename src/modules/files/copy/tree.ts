import { posix } from 'node:path';
import { ensureAttributes } from '../../../host/ensure.ts';
import type { Host } from '../../../host/host.ts';
import { ensureSymlink } from '../file/links.ts';
import type { Entry } from './originals.ts';
import { type Destination, inspect, makeDirectory, type Original, type Placing, update } from './place.ts';

type Options = Placing & { readonly remote_src: boolean };

/** Copies a directory to `root`, and leaves alone what else is there. Everything is looked at together, then changed in order. */
export async function placeTree(host: Host, tree: Entry, root: string, options: Options): Promise<void> {
  const looked = await Promise.all(
    flatten(tree, root).map(async ({ entry, path }) => ({ entry, at: await inspect(host, path, options) })),
  );
  const { owner, group, remote_src } = options;
  for (const { entry, at } of looked) {
    if (entry.kind === 'link') {
      if (options.force || !at.info) await ensureSymlink(host, { path: at.path, target: entry.target, force: true });
    } else if (entry.kind === 'file') {
      const mode = remote_src ? keptMode(entry, at) : options.mode;
      await update(host, at, entry, { ...options, mode });
    } else if (at.info?.type !== 'directory') {
      const directory_mode = options.directory_mode ?? (remote_src ? entry.mode : undefined);
      await makeDirectory(host, at.path, { ...options, directory_mode });
    } else if (remote_src || at.path !== root) {
      await ensureAttributes(host, at.path, at.info, { mode: options.directory_mode, owner, group });
    }
  }
  const top = remote_src && options.mode !== undefined && options.mode !== 'preserve' && (await host.stat(root));
  if (top) await ensureAttributes(host, root, top, { mode: options.mode });
}

/** Within one host, new files keep their permissions, and `mode` is that of the top directory alone. */
function keptMode(original: Original, { info }: Destination): number | undefined {
  return info ? undefined : original.mode;
}

function flatten(entry: Entry, path: string): { entry: Entry; path: string }[] {
  const children = entry.kind === 'directory' ? entry.entries : [];
  return [{ entry, path }, ...children.flatMap((child) => flatten(child, posix.join(path, child.name)))];
}
