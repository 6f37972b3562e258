import { homedir, hostname, userInfo } from 'node:os';
import { InputError } from '../../base/errors.ts';
import { expandHome } from '../../base/paths.ts';

/** What ssh_config's %-tokens stand for. */
export interface Names {
  /** The name that was asked for, before HostName. */
  readonly alias: string;
  readonly host: string;
  readonly port: number;
  readonly user: string;
  readonly env: NodeJS.ProcessEnv;
}

export function homeOf(env: NodeJS.ProcessEnv): string {
  return env.HOME || homedir();
}

export function localUser(env: NodeJS.ProcessEnv): string {
  try {
    return userInfo().username;
  } catch {
    // Containers often run under a uid that has no name.
    return env.USER ?? env.LOGNAME ?? 'root';
  }
}

export function expandPath(path: string, names: Names): string {
  const expanded = expandTokens(path, names).replace(/\$\{(\w+)\}/g, (_, name: string) => names.env[name] ?? '');
  return expandHome(expanded, homeOf(names.env));
}

/** A token may stand inside any kind of quotes, so a name that a shell would interpret cannot be made safe. */
export function expandCommand(command: string, names: Names): string {
  const unsafe = [names.alias, names.host, names.user].find((name) => /^-|[^\w@%+=:,./-]/.test(name));
  if (unsafe === undefined) return expandTokens(command, names);
  throw new InputError(`'${unsafe}' cannot be put into the command '${command}'`, {
    mend: 'Use host and user names without spaces or shell characters.',
  });
}

function expandTokens(text: string, { alias, host, port, user, env }: Names): string {
  const values: Record<string, () => unknown> = {
    '%': () => '%',
    d: () => homeOf(env),
    h: () => host,
    i: () => process.getuid?.(),
    L: () => hostname().split('.')[0],
    l: hostname,
    n: () => alias,
    p: () => port,
    r: () => user,
    u: () => localUser(env),
  };
  return text.replace(/%(.)/g, (token, letter: string) => {
    const value = values[letter];
    if (value) return String(value());
    throw new InputError(`The token ${token} in '${text}' is not supported`, { mend: 'Write %% for a per cent sign.' });
  });
}
