import { posix } from 'node:path';
import { InputError, SlipwayError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import { account } from '../../../host/account.ts';
import { ensureAbsent, replaceFile } from '../../../host/ensure.ts';
import { succeeded } from '../../../host/errors.ts';
import type { Host } from '../../../host/host.ts';
import { assume, type Probe } from '../../../host/probe.ts';
import { bytesSource } from '../../../host/source.ts';
import { userEntry } from '../../../host/users.ts';

/** A crontab, and the way to replace it. */
export interface Store {
  readonly text: string;
  /** @param what The change, as in 'set the cron job backup'. */
  save(text: string, what: string): Promise<void>;
}

export async function fileStore(host: Host, name: string): Promise<Store> {
  const path = posix.resolve('/etc/cron.d', name);
  if (path === '/etc/crontab') {
    throw new InputError("/etc/crontab is the system's own", { mend: 'Name a file in /etc/cron.d as `cron_file`.' });
  }
  const [bytes, info] = await Promise.all([host.read(path), host.stat(path)]);
  return {
    text: bytes?.toString() ?? '',
    async save(text) {
      if (text.trim() === '') await ensureAbsent(host, path);
      // cron passes over a file that its group may write.
      else await replaceFile(host, path, info, bytesSource(text), { mode: info ? undefined : 0o644 });
    },
  };
}

export async function userStore(host: Host, name: string | undefined): Promise<Store> {
  const user = name ?? (await host.look(account)).user;
  // Only root may name a user. The script is the same whoever asks, so a plan has one table for each user.
  const crontab = sh`set -- -u ${user}; [ "$(id -un)" != "$2" ] || set --; LC_ALL=C crontab "$@"`;
  const table: Probe<string> = {
    script: `${crontab} -l`,
    parse: (output) =>
      /no crontab|unknown|No such file/.test(output.stderr) ? '' : succeeded(output, `read the crontab of ${user}`),
    onBare: () => '',
  };
  const [text, entry] = await Promise.all([host.look(table), host.look(userEntry(user))]);
  return {
    text,
    async save(next, what) {
      if (!entry) throw new SlipwayError(`There is no user ${user}`, { mend: 'Make it first, with the user module.' });
      await host.perform({
        kind: 'system',
        summary: `${what} for ${user}`,
        script: `${crontab} -`,
        stdin: Buffer.from(next),
        leaves: [assume(table, () => next)],
      });
    },
  };
}
