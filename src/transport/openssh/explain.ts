import { InputError, type SlipwayError } from '../../base/errors.ts';
import {
  cannotConnect,
  cannotTunnel,
  connectFailure,
  DroppedError,
  LoginDeniedError,
  NoCommonAlgorithmError,
  timedOut,
} from '../ssh/failures.ts';
import type { Hop } from '../ssh/hop.ts';
import { changedKey, revokedKey, unknownKey } from '../ssh/host-key.ts';
import { knownKeys } from '../ssh/known-hosts.ts';
import { noSuchOption } from '../ssh/ssh-args.ts';
import { fingerprintIn } from './questions.ts';

const SYSTEM_ERRORS = {
  ECONNREFUSED: /^ssh: connect to .*: Connection refused/m,
  ENOTFOUND: /^ssh: Could not resolve hostname/m,
  EHOSTUNREACH: /^ssh: connect to .*: No route to host/m,
  ENETUNREACH: /^ssh: connect to .*: Network is unreachable/m,
};
const NOT_STARTED = [126, 127];

/** The last few things that ssh said, on one line. */
export function lastWords(log: string): string {
  const lines = log.split(/[\r\n]+/).filter((line) => /\w/.test(line) && !/^(@|Warning: Permanently added)/.test(line));
  return lines.slice(-3).join(' ').trim();
}

/** Turns the log of an ssh that did not log in into the error that the built-in client would give. */
export function explain(hop: Hop, code: number, log: string, declinedKey: string | undefined): SlipwayError {
  const words = lastWords(log) || `ssh ended with code ${code}`;
  if (NOT_STARTED.includes(code)) {
    const mend = "Install OpenSSH's client on this machine, or correct ansible_ssh_executable.";
    return cannotConnect(hop, `'${hop.openSsh.program}' cannot be run here`, mend);
  }
  return (
    badOption(log) ??
    untrusted(hop, log, declinedKey) ??
    denied(hop, log) ??
    unreached(hop, log, words) ??
    cannotConnect(hop, words, "Check that 'ssh' can log in there.")
  );
}

function badOption(log: string): SlipwayError | undefined {
  const [, unknown] = /^command-line:? line 0: Bad configuration option: (\S+)/m.exec(log) ?? [];
  if (unknown) return noSuchOption(unknown);
  const [fault, file, line] = /^(\S+?):? line (\d+): .*/m.exec(log) ?? [];
  if (!fault || !(file === 'command-line' || /bad configuration options/.test(log))) return undefined;
  const origin = file && file !== 'command-line' ? { file, line: Number(line) } : undefined;
  return new InputError(`ssh refuses an option: ${fault}`, { origin, mend: "See 'man ssh_config'." });
}

function untrusted(hop: Hop, log: string, declinedKey: string | undefined): SlipwayError | undefined {
  if (!/^Host key verification failed/m.test(log)) return undefined;
  const { trust } = hop;
  const [, revoked] =
    /^Host key (.*) revoked by file/m.exec(log) ?? /^The (\S+) host key .* as revoked/m.exec(log) ?? [];
  if (revoked) return revokedKey(trust, revoked, knownKeys(trust).find(({ isRevoked }) => isRevoked)?.origin);
  const [, invalid] = /^Certificate invalid: (.*)/m.exec(log) ?? [];
  if (invalid) return cannotConnect(hop, `its host certificate is invalid: ${invalid}`, "Sign the host's key anew.");
  const [, file, line] = /^Offending \S+ key in (.*):(\d+)/m.exec(log) ?? [];
  if (file) return changedKey(trust, fingerprintIn(log) ?? 'another key', { file, line: Number(line) });
  const print = declinedKey ?? /^No (\S+) host key is known/m.exec(log)?.[1];
  return print ? unknownKey(trust, print) : undefined;
}

function denied(hop: Hop, log: string): SlipwayError | undefined {
  const match = /^\S+: Permission denied \((.*)\)\.\s*$(?![\s\S])|^.*Too many authentication failures/m.exec(log);
  // A ProxyCommand's own ssh may be the one that was denied; then ours has more to say.
  if (!match) return undefined;
  const [said, methods] = match;
  const before = /^Password authentication is disabled/m.test(log)
    ? 'It sent no password, because the host key has changed'
    : lastWords(log.slice(0, match.index));
  const means = hop.login.password === undefined ? 'its keys' : 'its keys and the password';
  const tried = `${hop.openSsh.program} tried ${means}${before && `. ${before}`}`;
  return new LoginDeniedError(hop, methods?.split(',') ?? [], tried, methods ? undefined : said);
}

function unreached(hop: Hop, log: string, words: string): SlipwayError | undefined {
  if (hop.jump && /Stdio forwarding request failed/.test(log)) return cannotTunnel(hop.jump, hop, 'cannot reach it');
  const [code] = Object.entries(SYSTEM_ERRORS).find(([, pattern]) => pattern.test(log)) ?? [];
  if (code && !hop.proxy) return connectFailure(hop, code, words);
  if (/timed out/.test(log)) return timedOut(hop);
  if (/^Unable to negotiate/m.test(log)) return new NoCommonAlgorithmError(hop, words);
  const isDropped = /exchange_identification|^Connection (closed|reset) by/m.test(log) && !/denied|failed\./.test(log);
  return isDropped ? new DroppedError(hop, words) : undefined;
}
