// Command lines for OpenSSH's client. The first value of an option wins, so ours come before the user's.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sh } from '../../base/shell-words.ts';
import type { Hop } from '../ssh/hop.ts';
import { knownKeys } from '../ssh/known-hosts.ts';
import { optionWord } from '../ssh/options.ts';

export const READY = 'slipway-ready';

const STRICTNESS = { strict: 'yes', ask: 'ask', 'accept-new': 'accept-new', off: 'no' } as const;

const socketIn = (folder: string) => join(folder, 'socket');
const withoutTokens = (text: string) => text.replaceAll('%', '%%');

function asOptions(options: Record<string, string | number | undefined>): string[] {
  return Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : `-o${name}=${value}`));
}

/** Logs in, listens in `folder` for sessions, and then prints READY. */
export function masterArguments(
  hop: Hop,
  folder: string,
  bastionFolder: string | undefined,
  canAsk: boolean,
): string[] {
  const { keepalive, login, openSsh } = hop;
  const hasPassword = login.password !== undefined;
  const options = asOptions({
    ControlMaster: 'yes',
    ControlPath: socketIn(folder),
    ControlPersist: 'no',
    PermitLocalCommand: 'yes',
    LocalCommand: `echo ${READY}`,
    RemoteCommand: 'none',
    LogLevel: 'INFO',
    ConnectTimeout: Math.ceil(hop.timeoutSeconds),
    ServerAliveInterval: keepalive.seconds,
    ServerAliveCountMax: keepalive.count,
    StrictHostKeyChecking: STRICTNESS[hop.trust.checking],
    UpdateHostKeys: 'no',
    ...(hop.trust.checking === 'off' && unchecked(hop, folder)),
    NumberOfPasswordPrompts: hasPassword ? 1 : undefined,
    PasswordAuthentication: hasPassword ? undefined : 'no',
    KbdInteractiveAuthentication: hasPassword || canAsk ? undefined : 'no',
    ProxyCommand: bastionFolder && withoutTokens(tunnelCommand(hop, bastionFolder)),
  });
  return ['-N', ...options, ...openSsh.args, '--', openSsh.destination];
}

/** Left to itself, ssh would record an unknown key and let a revoked one pass. */
function unchecked({ trust, openSsh }: Hop, folder: string): Record<string, string> {
  const UserKnownHostsFile = ['/dev/null', ...trust.files].map((file) => optionWord(withoutTokens(file))).join(' ');
  const revoked = knownKeys(trust).filter(({ isRevoked }) => isRevoked);
  if (revoked.length === 0 || openSsh.hasRevocationList) return { UserKnownHostsFile };
  const RevokedHostKeys = join(folder, 'revoked');
  writeFileSync(RevokedHostKeys, revoked.map(({ type, key }) => `${type} ${key.toString('base64')}\n`).join(''));
  return { UserKnownHostsFile, RevokedHostKeys };
}

function tunnelCommand({ host, port, openSsh }: Hop, bastionFolder: string): string {
  return sh`${openSsh.program} -F none ${throughMaster(bastionFolder)} -W ${`[${host}]:${port}`} bastion`;
}

export function sessionArguments({ openSsh }: Hop, folder: string, command: string): string[] {
  const options = asOptions({ ClearAllForwardings: 'yes', RemoteCommand: 'none', ForwardX11: 'no', LogLevel: 'ERROR' });
  return ['-T', ...throughMaster(folder), ...options, ...openSsh.args, '--', openSsh.destination, command];
}

export function checkArguments(folder: string): string[] {
  return ['-F', 'none', ...throughMaster(folder), '-O', 'check', 'master'];
}

/** When the master is gone or refuses, ssh would log in by itself. A proxy that fails keeps it from that. */
function throughMaster(folder: string): string[] {
  return asOptions({ ControlMaster: 'no', ControlPath: socketIn(folder), ProxyCommand: 'false' });
}
