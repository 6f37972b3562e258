import { posix } from 'node:path';
import { SlipwayError } from '../../../base/errors.ts';
import { quote, sh } from '../../../base/shell-words.ts';
import { expandPath } from '../../../host/account.ts';
import type { Action } from '../../../host/change.ts';
import { ensureDirectory } from '../../../host/ensure.ts';
import type { Host } from '../../../host/host.ts';
import { assume, type Probe } from '../../../host/probe.ts';
import { bytesSource } from '../../../host/source.ts';
import type { UserEntry } from '../../../host/users.ts';
import { option } from '../tool.ts';
import type { WantedUser } from './parameters.ts';

interface KeyFields {
  readonly ssh_fingerprint?: string;
  readonly ssh_public_key?: string;
}

/** Undefined where neither half of the key is there. */
function keyPair(file: string): Probe<KeyFields | undefined> {
  const publicFile = `${file}.pub`;
  return {
    script: sh`[ -e ${file} ] || [ -e ${publicFile} ] || exit 1; echo "$(ssh-keygen -lf ${file})"; cat ${publicFile}; exit 0`,
    parse({ code, stdout }) {
      const [ssh_fingerprint, ssh_public_key] = stdout.split('\n');
      return code === 0 ? { ssh_fingerprint, ssh_public_key: ssh_public_key?.trim() } : undefined;
    },
    onBare: () => undefined,
  };
}

export async function ensureSshKey(host: Host, user: UserEntry, wanted: WantedUser) {
  const named = await expandPath(host, wanted.ssh_key_file ?? `.ssh/id_${wanted.ssh_key_type}`);
  const file = posix.resolve(user.home, named);
  const current = await host.look(keyPair(file));
  if (current && !wanted.force) return { ssh_key_file: file, ...current };
  if (!posix.isAbsolute(named) && !(await host.stat(user.home))) {
    throw new SlipwayError(`User ${user.name} home directory does not exist`, { mend: 'Set `create_home: true`.' });
  }
  await ensureDirectory(host, posix.dirname(file), { mode: 0o700, owner: user.name, group: user.group });
  await host.perform(generate(file, user, wanted));
  return { ssh_key_file: file, ...(await host.look(keyPair(file))) };
}

/** The key is made beside its place, so that a failure leaves the old one. */
function generate(file: string, { name, group }: UserEntry, wanted: WantedUser): Action {
  const { ssh_key_type, ssh_key_bits, ssh_key_comment, ssh_key_passphrase: phrase } = wanted;
  const options = ['-t', ssh_key_type, ...option('-b', ssh_key_bits || undefined), ...(phrase ? [] : ['-N', ''])];
  const comment = ssh_key_comment === undefined ? '"ansible-generated on $(uname -n)"' : quote(ssh_key_comment);
  const steps = [
    sh`new=$(mktemp -d ${`${posix.dirname(file)}/.slipway-XXXXXX`})`,
    `trap 'rm -rf -- "$new"' EXIT`,
    `${sh`SSH_ASKPASS_REQUIRE=never DISPLAY= ssh-keygen -q ${options}`} -C ${comment} -f "$new/key"`,
    sh`chown -h -- ${`${name}:${group}`} "$new/key" "$new/key.pub"`,
    sh`mv -fT -- "$new/key" ${file}`,
    sh`mv -fT -- "$new/key.pub" ${`${file}.pub`}`,
  ];
  const written = { kind: 'write', source: bytesSource(''), owner: name, group } as const;
  return {
    kind: 'system',
    summary: `make the SSH key ${file}`,
    script: steps.join(' && '),
    // With no terminal, ssh-keygen asks for the passphrase twice on stdin.
    stdin: phrase ? Buffer.from(`${phrase}\n${phrase}\n`) : undefined,
    leaves: [{ ...assume(keyPair(file), () => ({})), isPartial: true }],
    foreseeFiles: async () => [
      { ...written, path: file, mode: 0o600 },
      { ...written, path: `${file}.pub`, mode: 0o644 },
    ],
    unsettles: [file, `${file}.pub`],
  };
}
