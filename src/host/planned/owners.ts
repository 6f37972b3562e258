import { sh } from '../../base/shell-words.ts';
import { usersOf } from '../bare/machine.ts';
import type { Attributes } from '../change.ts';
import type { FileInfo, Host } from '../host.ts';
import type { Probe } from '../probe.ts';
import { NO_ID } from '../users.ts';

function identity(database: 'passwd' | 'group', key: string): Probe<{ name: string; id: number }> {
  const fallback = { name: key, id: /^\d+$/.test(key) ? Number(key) : NO_ID };
  return {
    script: sh`getent ${database} ${key}`,
    stable: true,
    onBare(bare) {
      const users = usersOf(bare).map(({ name, uid, gid }) => ({ name, id: database === 'passwd' ? uid : gid }));
      return users.find(({ name, id }) => name === key || id === fallback.id) ?? fallback;
    },
    parse({ stdout }) {
      const [name, , id] = stdout.split(':');
      return name && id ? { name, id: Number(id) } : fallback;
    },
  };
}

/** A file after chown and chmod. */
export async function withAttributes(
  host: Host,
  info: FileInfo,
  { mode, owner, group }: Attributes,
): Promise<FileInfo> {
  const user = owner === undefined || owner === info.owner ? undefined : await host.look(identity('passwd', owner));
  const team = group === undefined || group === info.group ? undefined : await host.look(identity('group', group));
  // chown takes setuid from a file, and setgid from one that its group may run.
  const isChowned = (owner !== undefined || group !== undefined) && info.type === 'file';
  const dropped = isChowned ? 0o4000 | (info.mode & 0o010 ? 0o2000 : 0) : 0;
  return {
    ...info,
    ...(user && { owner: user.name, uid: user.id }),
    ...(team && { group: team.name, gid: team.id }),
    mode: mode ?? info.mode & ~dropped,
  };
}
