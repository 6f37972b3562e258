import { type Facts, fields, type Snapshot, splitAt } from './snapshot.ts';

export function environmentOf(snapshot: Snapshot): Record<string, string | undefined> {
  const entries = snapshot.section('env').split('\0').filter(Boolean);
  return Object.fromEntries(entries.map((entry) => splitAt(entry, '=')));
}

export function userFacts(snapshot: Snapshot): Facts {
  const env = environmentOf(snapshot);
  const status = fields(snapshot.file('/proc/self/status'), ':');
  const [uid, effectiveUid] = status.Uid?.split('\t').map(Number) ?? [];
  const [gid, effectiveGid] = status.Gid?.split('\t').map(Number) ?? [];
  const accounts = snapshot
    .file('/etc/passwd')
    .split('\n')
    .map((line) => line.split(':'));
  // An account from a directory service is not in the file, but login has put it in the environment.
  const [name = env.USER, , , , gecos = '', home = env.HOME, shell = env.SHELL] =
    accounts.find(([, , id]) => id === String(uid)) ?? [];
  return {
    env,
    user_id: name,
    user_uid: uid,
    user_gid: gid,
    user_gecos: gecos,
    user_dir: home,
    user_shell: shell,
    real_user_id: uid,
    real_group_id: gid,
    effective_user_id: effectiveUid,
    effective_group_id: effectiveGid,
  };
}
