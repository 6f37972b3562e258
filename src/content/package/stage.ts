import { chmod, lstat, mkdir, readdir } from 'node:fs/promises';
import { join, posix, relative } from 'node:path';
import { InputError } from '../../base/errors.ts';
import type { Scope } from '../../template/scope.ts';
import { type Machines, parentsOf } from '../archive/members.ts';
import type { Entry } from '../entry.ts';
import { prepareAll } from '../install/install.ts';
import type { Supply } from '../install/obtain.ts';
import { survey } from '../install/survey.ts';
import { Receipts } from '../receipts.ts';

/** Something in a package, by its path on a host. */
export interface Staged {
  readonly path: string;
  readonly type: 'file' | 'directory' | 'link';
  readonly mode: number;
  readonly size: number;
}

/** A manifest's files, as they will lie on a host, below a folder of the controller. */
export interface Tree {
  readonly root: string;
  readonly files: readonly Staged[];
}

export interface Workshop {
  /** An empty folder. */
  readonly folder: string;
  readonly machines: Machines;
  readonly supply: Supply;
  readonly scope: Scope;
}

/** Places the entries as an install would, but leaves no receipt and touches no unit. */
export async function stage(entries: readonly Entry[], { folder, machines, supply, scope }: Workshop): Promise<Tree> {
  const { host } = machines;
  const root = join(folder, 'root');
  const moved = entries.map((entry) => below(root, entry));
  const receipts = new Receipts(host, join(folder, 'receipts'));
  const prepared = await prepareAll(await survey(moved, { host, scope, receipts, label: 'package' }), machines, supply);
  // In turn, so that a later archive wins over an earlier one.
  const singles = new Set(moved.filter(({ tag }) => tag !== 'tar').map(({ path }) => path));
  for (const { entry, place } of prepared) {
    await makeDirectories(folder, entry);
    await place(host, singles);
  }
  return { root, files: await listed(root) };
}

/** What the package manager must keep, once someone has edited it. A unit is no such file: it goes with its program. */
export function isConfig({ path, type }: Staged): boolean {
  return type === 'file' && path.startsWith('/etc/') && !path.startsWith('/etc/systemd/system/');
}

function below(root: string, entry: Entry): Entry {
  const { mode, owner, group } = entry.wanted;
  const other = [owner, group].find((name) => name !== undefined && name !== 'root' && name !== '0');
  if (other !== undefined) {
    throw new InputError(`A package's files belong to root, so ${entry.path} cannot belong to ${other}`, {
      origin: entry.origin,
      mend: "Leave out its 'owner' and 'group', or give it a 'when'.",
    });
  }
  return { ...entry, path: join(root, entry.path), wanted: { mode } };
}

/** A link from an archive is meant for a host. Here it could lead to the controller's own files. */
async function makeDirectories(folder: string, { tag, path, origin }: Entry): Promise<void> {
  const deepest = relative(folder, tag === 'tar' ? path : posix.dirname(path));
  for (const each of [deepest, ...parentsOf(deepest)].reverse()) {
    const directory = join(folder, each);
    const found = await lstat(directory).catch(() => undefined);
    if (!found) await mkdir(directory).then(() => chmod(directory, 0o755));
    else if (!found.isDirectory()) {
      throw new InputError(
        `This entry needs the directory ${each.replace(/^root/, '')}, where another has placed a link or a file`,
        {
          origin,
          mend: 'Give it the path that the link leads to.',
        },
      );
    }
  }
}

async function listed(root: string, directory = '/'): Promise<Staged[]> {
  const names = (await readdir(join(root, directory))).sort();
  const each = names.map(async (name): Promise<Staged[]> => {
    const path = posix.join(directory, name);
    if (/\p{Cc}/u.test(name)) throw new InputError(`No package can hold a file named ${JSON.stringify(path)}`);
    const info = await lstat(join(root, path));
    const mode = info.mode & 0o7777;
    if (info.isDirectory()) return [{ path, type: 'directory', mode, size: 0 }, ...(await listed(root, path))];
    return [{ path, type: info.isSymbolicLink() ? 'link' : 'file', mode, size: info.size }];
  });
  return (await Promise.all(each)).flat();
}
