import type { Stats } from 'node:fs';
import { lstat, readdir, readFile, readlink, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { codeOf } from '../../base/errors.ts';
import type { FileInfo } from '../host.ts';
import { FILE_TYPES } from '../real/stat.ts';
import { BareHost, type Files, unanswered } from './bare-host.ts';
import { type Machine, type User, usersOf } from './machine.ts';

/** The machine that Slipway runs on, with its real user and files, read without starting a shell. */
export function offlineController(
  stated: Machine,
  asRoot: boolean,
  directory: string,
  env: NodeJS.ProcessEnv,
): BareHost {
  const [uid, gid] = [process.getuid?.() ?? 0, process.getgid?.() ?? 0];
  const login = { name: uid === 0 ? 'root' : (env.USER ?? String(uid)), uid, gid, home: env.HOME ?? homedir() };
  const machine = { ...stated, login };
  const users = usersOf(machine);
  const user = (asRoot && users[0]) || { ...login, isStandIn: true };
  return new BareHost({ ...machine, user, directory, env }, ownFiles(users));
}

function ownFiles(users: readonly User[]): Files {
  return {
    async stat(path, options) {
      const stats = await (options?.follow ? stat : lstat)(path).catch(absent);
      return stats && infoOf(stats, users);
    },
    read: (path) => readFile(path).catch(absent),
    readLink: (path) => readlink(path).catch(absent),
    async list(directory, options) {
      const names = (await readdir(directory, { recursive: options?.recursive }).catch(absent)) ?? [];
      return names.map((name) => join(directory, name)).sort();
    },
  };
}

/** A run may read with sudo what this user may not. */
function absent(error: unknown): undefined {
  return ['ENOENT', 'ENOTDIR', 'EINVAL', 'ELOOP'].includes(codeOf(error) ?? '') ? undefined : unanswered();
}

function infoOf({ mode, uid, gid, size, ...stats }: Stats, users: readonly User[]): FileInfo {
  return {
    ...{ type: FILE_TYPES[mode >> 12] ?? 'file', mode: mode & 0o7777, uid, gid, size },
    owner: users.find((user) => user.uid === uid)?.name ?? String(uid),
    group: users.find((user) => user.gid === gid)?.name ?? String(gid),
    ...{ mtime: stats.mtimeMs / 1000, atime: stats.atimeMs / 1000, ctime: stats.ctimeMs / 1000 },
    ...{ inode: stats.ino, device: stats.dev, links: stats.nlink },
  };
}
