import { quote } from '../base/shell-words.ts';
import { unanswered } from './bare/bare-host.ts';
import { type Bare, usersOf } from './bare/machine.ts';
import { succeeded } from './errors.ts';
import type { Host } from './host.ts';
import type { Probe } from './probe.ts';
import { NO_ID, type UserEntry, userEntry } from './users.ts';

/** Whom a host acts as. */
export interface Account {
  readonly user: string;
  readonly group: string;
  readonly uid: number;
  readonly gid: number;
  /** All the user's groups. */
  readonly gids: readonly number[];
  readonly umask: number;
  /** It stands in for whoever will make the run, so its own rights are no ground for a failure. */
  readonly isStandIn?: boolean;
}

export const account: Probe<Account> = {
  script: 'umask && id',
  stable: true,
  onBare: ({ user: { name, uid, gid, isStandIn } }) => ({
    user: name,
    group: name,
    uid,
    gid,
    gids: [gid],
    umask: 0o022,
    isStandIn,
  }),
  asNewUser: ({ name, group }) => ({
    user: name,
    group,
    uid: NO_ID,
    gid: NO_ID,
    gids: [NO_ID],
    umask: 0o022,
    isStandIn: true,
  }),
  parse(output) {
    const text = succeeded(output, 'identify the user');
    const fields = /^(\d+)\nuid=(\d+)(?:\((.*?)\))? gid=(\d+)(?:\((.*?)\))?/.exec(text);
    const [, umask = '', uid = '', user = uid, gid = '', group = gid] = fields ?? [];
    const gids = [gid, ...(text.match(/(?<= groups=|,)\d+/g) ?? [])].map(Number);
    return { user, group, uid: Number(uid), gid: Number(gid), gids, umask: Number.parseInt(umask, 8) };
  },
};

const EXPANDED = /(^~[\w.-]*(?:\/|$)|\$[A-Za-z_]\w*|\$\{[A-Za-z_]\w*\})/;

/** One shell word that is `text` with a leading `~` or `~user` expanded, and `$NAME` and `${NAME}` where they are set. */
export function expandingWord(text: string): string {
  const parts = text.split(EXPANDED).map((part, index) => {
    if (index % 2 === 0) return part && quote(part);
    return part.startsWith('~') ? part : `"\${${part.replace(/[${}]/g, '')}-${part.replace(/[$}]/g, '\\$&')}}"`;
  });
  return parts.join('') || "''";
}

export async function expandPath(host: Host, path: string): Promise<string> {
  if (!EXPANDED.test(path)) return path;
  // The shell would not know a user whom a plan has yet to make.
  const [, name, rest = ''] = /^~([\w.-]+)(\/.*)?$/s.exec(path) ?? [];
  const user = name && (await host.look<UserEntry | undefined>({ ...userEntry(name), mayAppear: (found) => !found }));
  if (user) return user.home + (await expandPath(host, rest));
  return host.look({
    script: `printf %s ${expandingWord(path)}`,
    parse: (output) => succeeded(output, `expand ${path}`),
    onBare: (bare) => path.replace(new RegExp(EXPANDED, 'g'), (part) => expandedOn(bare, part)),
    asNewUser: (newUser) => path.replace(new RegExp(EXPANDED, 'g'), (part) => expandedFor(newUser, part)),
  });
}

function expandedFor({ name, home }: UserEntry, part: string): string {
  const known: Record<string, string> = { '~': home, '~/': `${home}/`, $HOME: home, $USER: name, $LOGNAME: name };
  return known[part.replace(/[{}]/g, '')] ?? part;
}

function expandedOn(bare: Bare, part: string): string {
  if (part.startsWith('$')) return bare.env[part.replace(/[${}]/g, '')] ?? part;
  return part.replace(/^~([^/]*)/, (_, name) => {
    const user = name ? [bare.user, ...usersOf(bare)].find((each) => each.name === name) : bare.user;
    return user?.home ?? unanswered();
  });
}
