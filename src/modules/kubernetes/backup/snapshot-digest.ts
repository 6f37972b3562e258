import { createHash } from 'node:crypto';

const SEAL_BYTES = 32;

/** Hashes a snapshot as it goes by. etcd ends each with the SHA-256 of all that comes before. */
export class SnapshotDigest {
  private readonly hash = createHash('sha256');
  private tail = Buffer.alloc(0);

  update(bytes: Buffer): void {
    const pending = Buffer.concat([this.tail, bytes]);
    this.hash.update(pending.subarray(0, -SEAL_BYTES));
    this.tail = pending.subarray(-SEAL_BYTES);
  }

  get isSealed(): boolean {
    return this.hash.copy().digest().equals(this.tail);
  }

  get sha256(): string {
    return this.hash.copy().update(this.tail).digest('hex');
  }
}
