import { posix } from 'node:path';
import { account, expandPath } from '../host/account.ts';
import type { FileChange } from '../host/change.ts';
import { ensureDirectory } from '../host/ensure.ts';
import { ForwardingHost } from '../host/forwarding-host.ts';
import type { Host } from '../host/host.ts';
import { bytesSource } from '../host/source.ts';
import { formatReceipt, parseReceipt, type Receipt } from './receipt.ts';

export async function receiptsDirectory(host: Host, chosen: string | undefined): Promise<string> {
  if (chosen) return expandPath(host, chosen);
  const { uid } = await host.look(account);
  return uid === 0 ? '/var/lib/slipway/receipts' : expandPath(host, '~/.local/state/slipway/receipts');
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

  async all(): Promise<Map<string, Receipt>> {
    const paths = await this.host.list(this.directory, { recursive: true });
    const ids = paths.flatMap((path) => /([^/]+\/[^/]+)\.json$/.exec(posix.relative(this.directory, path))?.[1] ?? []);
    const found = await Promise.all(ids.map(async (id) => ({ id, receipt: await this.read(id) })));
    return new Map(found.flatMap(({ id, receipt }) => (receipt ? [[id, receipt]] : [])));
  }

  /** Only its owner can read it: the digest of a small secret gives the secret away. */
  async write(id: string, receipt: Receipt): Promise<void> {
    const path = this.pathOf(id);
    const folder = posix.dirname(path);
    const made = this.folders.get(folder) ?? ensureDirectory(this.host, folder);
    this.folders.set(folder, made);
    await made;
    await this.host.apply({ kind: 'write', path, source: bytesSource(formatReceipt(receipt)), mode: 0o600 });
  }

  remove(id: string): Promise<void> {
    return this.host.apply({ kind: 'remove', path: this.pathOf(id) });
  }

  private pathOf(id: string): string {
    return posix.join(this.directory, `${id}.json`);
  }
}

class BookkeepingHost extends ForwardingHost {
  apply = (change: FileChange) => this.inner.apply({ ...change, bookkeeping: true });
  perform: Host['perform'] = (action) => this.inner.perform(action);
  run: Host['run'] = (command) => this.inner.run(command);
}
