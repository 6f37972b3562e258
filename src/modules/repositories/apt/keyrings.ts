import { posix } from 'node:path';
import { SlipwayError } from '../../../base/errors.ts';
import { ensureAbsent, ensureDirectory, replaceFile } from '../../../host/ensure.ts';
import type { Host } from '../../../host/host.ts';
import type { Probe } from '../../../host/probe.ts';
import { bytesSource } from '../../../host/source.ts';
import { armor } from '../keys/armor.ts';
import { hasId, longId, type PublicKey, parseKeys } from '../keys/public-key.ts';

const MAIN = '/etc/apt/trusted.gpg';
const PARTS = '/etc/apt/trusted.gpg.d';

/** The apt that dropped apt-key also stopped reading its main keyring. */
const readsMainKeyring: Probe<boolean> = {
  script: 'command -v apt-key',
  onBare: ({ system }) => Number.parseInt(system.version, 10) < (system.id === 'ubuntu' ? 25 : 13),
  parse: ({ code }) => code === 0,
};

/** One keyring, or all those that apt trusts for every source. */
export class Keyrings {
  private constructor(
    private readonly host: Host,
    private readonly files: Map<string, readonly PublicKey[]>,
    /** Without it, each new key gets a file of its own. */
    private readonly home: string | undefined,
  ) {}

  static async open(host: Host, keyring?: string): Promise<Keyrings> {
    if (keyring) return new Keyrings(host, new Map([[keyring, await readKeyring(host, keyring)]]), keyring);
    const [hasMain, parts] = await Promise.all([host.look(readsMainKeyring), host.list(PARTS)]);
    const paths = [...(hasMain ? [MAIN] : []), ...parts.filter((path) => /\.(?:gpg|asc)$/.test(path))];
    // apt passes over a part that it cannot read.
    const read = async (path: string) => (path === MAIN ? readKeyring(host, path) : ((await keysAt(host, path)) ?? []));
    const files = await Promise.all(paths.map(async (path) => [path, await read(path)] as const));
    return new Keyrings(host, new Map(files), hasMain ? MAIN : undefined);
  }

  get keys(): PublicKey[] {
    return [...this.files.values()].flat();
  }

  /** Adds a key, or renews the copy that is there. */
  async add(key: PublicKey): Promise<void> {
    const isSame = ({ fingerprint }: PublicKey) => fingerprint === key.fingerprint;
    if (this.keys.some((held) => isSame(held) && held.signedAt >= key.signedAt)) return;
    const holder = [...this.files].find(([, keys]) => keys.some(isSame))?.[0];
    const path = holder ?? this.home ?? `${PARTS}/${longId(key.fingerprint)}.gpg`;
    await this.save(path, [...(this.files.get(path) ?? []).filter((held) => !isSame(held)), key]);
  }

  async remove(id: string): Promise<void> {
    for (const [path, keys] of this.files) {
      const kept = keys.filter((key) => !hasId(key, id));
      if (kept.length < keys.length) await this.save(path, kept);
    }
  }

  private async save(path: string, keys: readonly PublicKey[]): Promise<void> {
    const { host } = this;
    this.files.set(path, keys);
    if (keys.length === 0 && path !== this.home) {
      await ensureAbsent(host, path);
      return;
    }
    const bytes = Buffer.concat(keys.map((key) => key.bytes));
    const [current] = await Promise.all([host.stat(path), ensureDirectory(host, posix.dirname(path), { mode: 0o755 })]);
    // apt goes by the name, and reads keys as a user of its own.
    const source = bytesSource(path.endsWith('.asc') && keys.length > 0 ? armor(bytes) : bytes);
    await replaceFile(host, path, current, source, { mode: current?.type === 'file' ? undefined : 0o644 });
  }
}

async function keysAt(host: Host, path: string): Promise<PublicKey[] | undefined> {
  return parseKeys((await host.read(path)) ?? Buffer.alloc(0));
}

async function readKeyring(host: Host, path: string): Promise<PublicKey[]> {
  const keys = await keysAt(host, path);
  if (keys) return keys;
  throw new SlipwayError(`${path} is not a keyring that apt can read`, { mend: 'Remove it, or name another keyring.' });
}
