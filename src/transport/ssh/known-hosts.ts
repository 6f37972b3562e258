import { createHash, createHmac, randomBytes } from 'node:crypto';
import { closeSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf, messageOf, type Origin } from '../../base/errors.ts';
import { appendWhole } from '../../base/whole-file.ts';
import { UnreachableError } from '../transport.ts';
import type { Trust } from './hop.ts';
import { matchesList } from './patterns.ts';

export interface KnownKey {
  readonly type: string;
  readonly key: Buffer;
  readonly isRevoked: boolean;
  readonly origin: Origin;
}

/** The keys on record for one server. Certificate authorities are left out. */
export function knownKeys({ name, files }: Trust): KnownKey[] {
  return files.flatMap((file) =>
    textOf(file)
      .split('\n')
      .flatMap((text, index) => {
        const fields = text.trim().split(/\s+/);
        const isRevoked = fields[0] === '@revoked';
        const [hosts = '', type, key] = fields.slice(isRevoked ? 1 : 0);
        if (!type || !key || /^[#@]/.test(hosts) || !lists(hosts, name)) return [];
        return [{ type, key: Buffer.from(key, 'base64'), isRevoked, origin: { file, line: index + 1 } }];
      }),
  );
}

/** Whether a certificate authority is on record for the server. */
export function hasAuthority({ name, files }: Trust): boolean {
  return files.some((file) =>
    [...textOf(file).matchAll(/^[ \t]*@cert-authority\s+(\S+)/gm)].some(([, hosts = '']) => lists(hosts, name)),
  );
}

export function recordKey({ name, recordIn: file, hashNames }: Trust, key: Buffer): void {
  if (!file) return;
  const gap = /[^\n]$/.test(textOf(file).slice(-1)) ? '\n' : '';
  const hosts = hashNames ? hashed(name, randomBytes(20)) : name;
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    const descriptor = openSync(file, 'a');
    try {
      appendWhole(descriptor, Buffer.from(`${gap}${hosts} ${typeOf(key)} ${key.toString('base64')}\n`));
    } finally {
      closeSync(descriptor);
    }
  } catch (cause) {
    throw unusable(file, cause);
  }
}

/** A key on the wire starts with its type, after four bytes of length. */
export function typeOf(key: Buffer): string {
  return key.toString('latin1', 4, 4 + key.readUInt32BE(0));
}

export function fingerprint(key: Buffer): string {
  return `${typeOf(key)} SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;
}

function lists(hosts: string, name: string): boolean {
  if (!hosts.startsWith('|1|')) return matchesList(hosts.toLowerCase().split(','), name);
  return hosts === hashed(name, Buffer.from(hosts.split('|')[2] ?? '', 'base64'));
}

function hashed(name: string, salt: Buffer): string {
  return `|1|${salt.toString('base64')}|${createHmac('sha1', salt).update(name).digest('base64')}`;
}

function textOf(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch (cause) {
    if (codeOf(cause) === 'ENOENT' || codeOf(cause) === 'ENOTDIR') return '';
    throw unusable(file, cause);
  }
}

function unusable(file: string, cause: unknown): UnreachableError {
  return new UnreachableError(`Cannot use ${file}: ${messageOf(cause)}`, {
    mend: "Correct its permissions, or name another file with '-o UserKnownHostsFile=FILE'.",
    cause,
  });
}
