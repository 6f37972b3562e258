import { posix } from 'node:path';
import { account, expandPath } from '../host/account.ts';
import type { FileChange, KnownSource } from '../host/change.ts';
import { ensureDirectory } from '../host/ensure.ts';
import { ForwardingHost } from '../host/forwarding-host.ts';
import type { Host } from '../host/host.ts';
import { bytesSource } from '../host/source.ts';
import { formatReceipt, parseReceipt, type Receipt } from './receipt.ts';

export const ROOT_RECEIPTS = '/var/lib/slipway/receipts';
/** Below the home folder of any other user. */
export const USER_RECEIPTS = '.local/state/slipway/receipts';

export async function receiptsDirectory(host: Host, chosen: string | undefined): Promise<string> {
  if (chosen) return expandPath(host, chosen);
  const { uid } = await host.look(account);
  return uid === 0 ? ROOT_RECEIPTS : expandPath(host, `~/${USER_RECEIPTS}`);
}

/** A host's receipts. Each entry has a file of its own, LABEL/ENTRY.json, so manifests can be applied at once. */
export class Receipts {
  private readonly host: Host;
  private readonly folders = new Map<string, Promise<unknown>>();

  constructor(
    host: Host,
    private readonly directory: string,
  ) {
    this.host = new BookkeepingHost(host);
  }

  async read(id: string): Promise<Receipt | undefined> {
    const path = this.pathOf(id);
    const bytes = await this.host.read(path);
    return bytes && parseReceipt(bytes.toString(), path);
  }

  async ids(): Promise<string[]> {
    const paths = await this.host.list(this.directory, { recursive: true });
    return paths.flatMap((path) => /^([^/]+\/[^/]+)\.json$/.exec(posix.relative(this.directory, path))?.[1] ?? []);
  }

  async all(): Promise<Map<string, Receipt>> {
    const ids = await this.ids();
    const found = await Promise.all(ids.map(async (id) => ({ id, receipt: await this.read(id) })));
    return new Map(found.flatMap(({ id, receipt }) => (receipt ? [[id, receipt]] : [])));
  }

  write(id: string, receipt: Receipt): Promise<void> {
    return this.keep(this.pathOf(id), bytesSource(formatReceipt(receipt)));
  }

  /** Keeps the bytes of a local entry, which a repair could not get anywhere else. */
  writeCopy(id: string, bytes: KnownSource): Promise<void> {
    return this.keep(this.pathOf(id, 'copy'), bytes);
  }

  /** The copy, if it has this digest. */
  async findCopy(id: string, sha256: string): Promise<KnownSource | undefined> {
    const path = this.pathOf(id, 'copy');
    return (await this.host.digest(path)) === sha256 ? { kind: 'remote', path, sha256 } : undefined;
  }

  async remove(id: string): Promise<void> {
    const paths = [this.pathOf(id), this.pathOf(id, 'copy')];
    await Promise.all(paths.map((path) => this.host.apply({ kind: 'remove', path })));
  }

  pathOf(id: string, ending: 'json' | 'copy' = 'json'): string {
    return posix.join(this.directory, `${id}.${ending}`);
  }

  /** Only its owner can read it: even the digest of a small secret gives the secret away. */
  private async keep(path: string, source: KnownSource): Promise<void> {
    const folder = posix.dirname(path);
    const made = this.folders.get(folder) ?? ensureDirectory(this.host, folder);
    this.folders.set(folder, made);
    await made;
    await this.host.apply({ kind: 'write', path, source, mode: 0o600 });
  }
}

export class BookkeepingHost extends ForwardingHost {
  apply = (change: FileChange) => this.inner.apply({ ...change, bookkeeping: true });
  perform: Host['perform'] = (action) => this.inner.perform(action);
  run: Host['run'] = (command) => this.inner.run(command);
}
