import type { ServerHostKeyAlgorithm } from 'ssh2';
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
  if (trust.checking === 'strict' || !ask) throw unknown(trust, key);
  return ask(async (prompter) => {
    // An earlier question may have been about the same server.
    const settled = verdictOn(trust, key);
    if (settled !== 'unknown') return settled;
    const question = `The host key of ${trust.name} is not known. It is ${fingerprint(key)}. Trust it?`;
    if (!(await prompter.confirm(question))) throw unknown(trust, key);
    recordKey(trust, key);
    return 'trusted';
  });
}

function verdictOn(trust: Trust, key: Buffer): 'trusted' | 'changed' | 'unknown' {
  const known = knownKeys(trust);
  const same = known.filter((each) => each.key.equals(key));
  const revoked = same.find(({ isRevoked }) => isRevoked);
  if (revoked) {
    throw new UnreachableError(`The host key of ${trust.name} is revoked (${placeOf(revoked)}): ${fingerprint(key)}`, {
      origin: revoked.origin,
      mend: 'Give the host a new key.',
    });
  }
  if (same.length > 0) return 'trusted';
  const other = known.find(({ isRevoked }) => !isRevoked);
  if (!other) return 'unknown';
  if (trust.checking === 'off') return 'changed';
  const forget = sh`ssh-keygen -f ${other.origin.file} -R ${trust.name}`;
  throw new UnreachableError(
    `The host key of ${trust.name} has changed: it is now ${fingerprint(key)}, and ${placeOf(other)} holds another`,
    {
      origin: other.origin,
      mend: `Someone may be intercepting the connection. If the host was rebuilt, remove the old key: ${forget}`,
    },
  );
}

function placeOf({ origin }: KnownKey): string {
  return `${origin.file}:${origin.line}`;
}

function unknown({ name }: Trust, key: Buffer): UnreachableError {
  return new UnreachableError(`The host key of ${name} is not known: ${fingerprint(key)}`, {
    mend: 'If that is the right key, run again with --accept-new-host-keys, or add it to known_hosts.',
  });
}
