import { Unknown } from '../../base/unknown.ts';
import type { Algorithm, FileInfo, Host } from '../host.ts';
import type { Probe } from '../probe.ts';
import { digestOfBytes } from '../source.ts';
import { A_CONNECTION, type Bare } from './machine.ts';

/** A file system that can be read without a shell. */
export type Files = Pick<Host, 'stat' | 'read' | 'readLink' | 'list'>;

/** What an offline plan has in place of a real host. It only reads: the planned host in front of it takes the changes. */
export class BareHost implements Host {
  constructor(
    private readonly bare: Bare,
    private readonly files: Files,
  ) {}

  stat(path: string, options?: { readonly follow: boolean }): Promise<FileInfo | undefined> {
    return this.files.stat(this.absolute(path), options);
  }

  async digest(path: string, algorithm?: Algorithm): Promise<string | undefined> {
    const bytes = (await this.stat(path, { follow: true }))?.type === 'file' ? await this.read(path) : undefined;
    return bytes && digestOfBytes(bytes, algorithm);
  }

  read(path: string): Promise<Buffer | undefined> {
    return this.files.read(this.absolute(path));
  }

  readLink(path: string): Promise<string | undefined> {
    return this.files.readLink(this.absolute(path));
  }

  list(directory: string, options?: { readonly recursive: boolean }): Promise<string[]> {
    return this.files.list(this.absolute(directory), options);
  }

  async look<State>(probe: Probe<State>): Promise<State> {
    return probe.onBare ? probe.onBare(this.bare) : unanswered();
  }

  apply = unanswered;
  perform = unanswered;
  run = unanswered;

  private absolute(path: string): string {
    return path.startsWith('/') ? path : `${this.bare.directory}/${path}`;
  }
}

export function unanswered(): never {
  throw new Unknown(A_CONNECTION);
}
