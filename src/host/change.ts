import type { Assumption } from './probe.ts';

/** What is left out stays as it is; on something new, it is what the user's umask and ids give. */
export interface Attributes {
  readonly mode?: number;
  readonly owner?: string;
  readonly group?: string;
}

/** What to download, and how. */
export interface Request {
  /** May hold a login, so it is never shown as it is. */
  readonly url: string;
  /** They go to the URL's own origin only. */
  readonly headers?: Readonly<Record<string, string>>;
  /** How many seconds the server may stay silent. */
  readonly timeout?: number;
  /** Accept any certificate. */
  readonly insecure?: boolean;
  /** Use no proxy, whatever the environment says. */
  readonly direct?: boolean;
}

/** Where a file's bytes come from. */
export type Source =
  | { readonly kind: 'bytes'; readonly bytes: Buffer }
  /** A file on the controller; `url` is where it was downloaded from. */
  | {
      readonly kind: 'local';
      readonly file: string;
      readonly size: number;
      readonly sha256: string;
      readonly url?: string;
    }
  /** A file on the host. */
  | { readonly kind: 'remote'; readonly path: string; readonly sha256: string };

/** Replaces the path in one step, and only once all the bytes are there. */
export interface Write extends Attributes {
  readonly kind: 'write';
  readonly path: string;
  readonly source: Source;
  /** A command, with %s for the new file, that must succeed before the file takes its place. */
  readonly validate?: string;
}

export type FileChange =
  | Write
  /** One directory, whose parent exists. */
  | ({ readonly kind: 'directory'; readonly path: string } & Attributes)
  | { readonly kind: 'link'; readonly path: string; readonly target: string; readonly hard?: boolean }
  /** Of the path itself, even if it is a link. */
  | ({ readonly kind: 'attributes'; readonly path: string } & Attributes)
  | { readonly kind: 'times'; readonly path: string; readonly mtime?: number | 'now'; readonly atime?: number | 'now' }
  /** With all that is in it. */
  | { readonly kind: 'remove'; readonly path: string };

interface Script {
  readonly script: string;
  readonly stdin?: Buffer;
}

/** A change that a tool makes, and whose effect is known. */
export interface Action extends Script {
  readonly kind: 'package' | 'service' | 'system';
  /** For the plan, as in `restart containerd`. Never holds a secret. */
  readonly summary: string;
  readonly reason?: string;
  /** What probes will find afterwards. A plan answers later looks from these. */
  readonly leaves?: readonly Assumption[];
}

export interface Command extends Script {
  readonly kind: 'command';
  /** The command as the user wrote it. */
  readonly summary: string;
  /** Paths that the user says it makes and removes. */
  readonly creates?: string;
  readonly removes?: string;
}

export type Change = FileChange | Action | Command;
