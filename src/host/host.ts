import type { Action, Command, FileChange } from './change.ts';
import type { Probe } from './probe.ts';

export type FileType = 'file' | 'directory' | 'link' | 'block' | 'character' | 'fifo' | 'socket';

export interface FileInfo {
  readonly type: FileType;
  /** The permission bits, setuid, setgid and sticky among them. */
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  /** A name, or the id where it has none. */
  readonly owner: string;
  readonly group: string;
  readonly size: number;
  /** In seconds since 1970, with the fraction that the file system keeps. */
  readonly mtime: number;
  readonly atime: number;
  readonly ctime: number;
  readonly inode: number;
  readonly device: number;
  readonly links: number;
}

export type Algorithm = 'md5' | 'sha1' | 'sha224' | 'sha256' | 'sha384' | 'sha512';

export interface Output {
  readonly code: number;
  readonly stdout: string;
  readonly stderr: string;
}

/**
 * One machine, as one user. It is a module's only way to a machine, so that a plan can stand in for it.
 * Reads give undefined where there is nothing at the path. Those of one kind that are started together, as with
 * `Promise.all`, cost one program on the host.
 */
export interface Host {
  stat(path: string, options?: { readonly follow: boolean }): Promise<FileInfo | undefined>;
  digest(path: string, algorithm?: Algorithm): Promise<string | undefined>;
  read(path: string): Promise<Buffer | undefined>;
  readLink(path: string): Promise<string | undefined>;
  /** The paths of what is in a directory, sorted; links are not followed. */
  list(directory: string, options?: { readonly recursive: boolean }): Promise<string[]>;
  /** Reads any state that is not a file's. */
  look<State>(probe: Probe<State>): Promise<State>;

  apply(change: FileChange): Promise<void>;
  /** Makes a change through one of the host's tools, and throws a CommandError if that fails. In a plan, the output is empty. */
  perform(action: Action): Promise<Output>;
  /** Runs a command whose effect and output cannot be known beforehand. */
  run(command: Command): Promise<Output>;
}
