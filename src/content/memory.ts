import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { digestOfBytes } from '../host/source.ts';

/**
 * Answers that took long to find, kept on the controller between runs. A key names all that its answer depends on, so
 * none goes stale. One that is lost, damaged or cannot be saved is found again.
 */
export class Memory<Answer> {
  /** @param folder Its name ends in a version, which goes up when the answers change their form. */
  constructor(private readonly folder: string) {}

  async recall(key: string): Promise<Answer | undefined> {
    const text = await readFile(this.pathOf(key), 'utf8').catch(() => '');
    const [seal, json = ''] = text.split('\n');
    return seal === sha256(json) ? JSON.parse(json) : undefined;
  }

  async keep(key: string, answer: Answer): Promise<void> {
    const [file, json] = [this.pathOf(key), JSON.stringify(answer)];
    const staging = `${file}.${randomUUID()}`;
    try {
      await mkdir(dirname(file), { recursive: true, mode: 0o700 });
      await writeFile(staging, `${sha256(json)}\n${json}`, { mode: 0o600 });
      await rename(staging, file);
    } catch {
      await rm(staging, { force: true }).catch(() => undefined);
    }
  }

  private pathOf(key: string): string {
    return join(this.folder, sha256(key));
  }
}

function sha256(text: string): string {
  return digestOfBytes(Buffer.from(text));
}
