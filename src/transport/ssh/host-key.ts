import type { ServerHostKeyAlgorithm } from 'ssh2';
import type { Origin } from '../../base/errors.ts';
import { sh } from '../../base/shell-words.ts';
import { UnreachableError } from '../transport.ts';
import type { Trust } from './hop.ts';
import { fingerprint, type KnownKey, knownKeys, recordKey } from './known-hosts.ts';
import type { Ask } from './terminal.ts';

const ALGORITHMS: ServerHostKeyAlgorithm[] = [
  'ssh-ed25519',
  'ecdsa-sha2-nistp256',
  'ecdsa-sha2-nistp384',
  'ecdsa-sha2-nistp521',
  'rsa-sha2-512',
  'rsa-sha2-256',
  'ssh-rsa',
];

/** Types on record come first, or a server with several keys would seem to have changed its key. */
export function hostKeyAlgorithms(known: readonly KnownKey[]): ServerHostKeyAlgorithm[] {
  const isRecorded = (algorithm: string) =>
    known.some(({ type, isRevoked }) => !isRevoked && type === algorithm.replace(/^rsa-.*/, 'ssh-rsa'));
  return [...new Set([...ALGORITHMS.filter(isRecorded), ...ALGORITHMS])];
}

/** Throws unless the connection may go on. A changed key passes only when checking is off. */
export async function checkHostKey(trust: Trust, key: Buffer, ask: Ask | undefined): Promise<'trusted' | 'changed'> {
  const verdict = verdictOn(trust, key);
  if (verdict !== 'unknown') return verdict;
  if (trust.checking === 'off') return 'trusted';
  if (trust.checking === 'accept-new') {
    recordKey(trust, key);
    return 'trusted';
  }
  if (trust.checking === 'strict' || !ask) throw unknownKey(trust, fingerprint(key));
  return ask(async (prompter) => {
    // An earlier question may have been about the same server.
    const settled = verdictOn(trust, key);
    if (settled !== 'unknown') return settled;
    if (!(await prompter.confirm(trustQuestion(trust.name, fingerprint(key)))))
      throw unknownKey(trust, fingerprint(key));
    recordKey(trust, key);
    return 'trusted';
  });
}

function verdictOn(trust: Trust, key: Buffer): 'trusted' | 'changed' | 'unknown' {
  const known = knownKeys(trust);
  const same = known.filter((each) => each.key.equals(key));
  const revoked = same.find(({ isRevoked }) => isRevoked);
  if (revoked) throw revokedKey(trust, fingerprint(key), revoked.origin);
  if (same.length > 0) return 'trusted';
  const other = known.find(({ isRevoked }) => !isRevoked);
  if (!other) return isKnownWithoutPort(trust, key) ? 'trusted' : 'unknown';
  if (trust.checking === 'off') return 'changed';
  throw changedKey(trust, fingerprint(key), other.origin);
}

/** As with ssh, the key that is on record for a host also stands for its other ports. */
function isKnownWithoutPort(trust: Trust, key: Buffer): boolean {
  const [, name] = /^\[(.+)\]:\d+$/.exec(trust.name) ?? [];
  const same = name ? knownKeys({ ...trust, name }).filter((each) => each.key.equals(key)) : [];
  return same.length > 0 && same.every(({ isRevoked }) => !isRevoked);
}

export function trustQuestion(name: string, print: string): string {
  return `The host key of ${name} is not known. It is ${print}. Trust it?`;
}

export function unknownKey({ name }: Trust, print: string): UnreachableError {
  return new UnreachableError(`The host key of ${name} is not known: ${print}`, {
    mend: 'If that is the right key, run again with --accept-new-host-keys, or add it to known_hosts.',
  });
}

export function changedKey({ name }: Trust, print: string, origin: Origin): UnreachableError {
  const forget = sh`ssh-keygen -f ${origin.file} -R ${name}`;
  return new UnreachableError(
    `The host key of ${name} has changed: it is now ${print}, and ${placeOf(origin)} holds another`,
    {
      origin,
      mend: `Someone may be intercepting the connection. If the host was rebuilt, remove the old key: ${forget}`,
    },
  );
}

export function revokedKey({ name }: Trust, print: string, origin: Origin | undefined): UnreachableError {
  return new UnreachableError(`The host key of ${name} is revoked${origin ? ` (${placeOf(origin)})` : ''}: ${print}`, {
    origin,
    mend: 'Give the host a new key.',
  });
}

function placeOf({ file, line }: Origin): string {
  return `${file}:${line}`;
}
