import type { Algorithm } from './host.ts';
import type { Mode } from './mode.ts';
import type { Assumption } from './probe.ts';
import type { UserEntry } from './users.ts';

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
  /** Where `url` is a mirror's, the URL that it stands for. */
  readonly mirrorOf?: string;
  /** They go to the URL's own origin only. */
  readonly headers?: Readonly<Record<string, string>>;
  /** How many seconds the server may stay silent. */
  readonly timeout?: number;
  /** Accept any certificate. */
  readonly insecure?: boolean;
  /** Use no proxy, whatever the environment says. */
  readonly direct?: boolean;
  /** Proxy variables, such as `https_proxy`. They override a host's, and stand in where the controller has none. */
  readonly proxy?: Readonly<Record<string, string>>;
}

export interface Checksum {
  readonly algorithm: Algorithm;
  readonly digest: string;
}

/** Where a file's bytes come from. */
export type Source = KnownSource | HostDownload | StreamSource;

/** Bytes that pass through the controller, too many to hold. Only a real host asks for them. */
export interface StreamSource {
  readonly kind: 'stream';
  readonly size: number;
  readonly sha256: string;
  chunks(): AsyncIterable<Buffer>;
}

/** Bytes that exist already, and so have a digest. */
export type KnownSource =
  | { readonly kind: 'bytes'; readonly bytes: Buffer; readonly isSecret?: boolean }
  /** A file on the controller; `url` is where it was downloaded from. */
  | {
      readonly kind: 'local';
      readonly file: string;
      readonly size: number;
      readonly sha256: string;
      readonly url?: string;
    }
  /** A file on the host; `url` is where it was downloaded from. */
  | { readonly kind: 'remote'; readonly path: string; readonly sha256: string; readonly url?: string };

/** A file that the host downloads itself. Without a checksum, nothing is known of it beforehand. */
export interface HostDownload {
  readonly kind: 'download';
  readonly tool: 'curl' | 'wget';
  readonly request: Request;
  readonly checksum?: Checksum;
}

/** Replaces the path in one step, and only once all the bytes are there. */
export interface Write extends Attributes {
  readonly kind: 'write';
  readonly path: string;
  readonly source: Source;
  /** A command, with %s for the new file, that must succeed before the file takes its place. */
  readonly validate?: string;
  /** Where the path is a mount point, which no rename can replace, write over its bytes. */
  readonly mayOverwrite?: boolean;
}

/** One thing in an archive, by its path below the directory that it is unpacked into. */
export interface Member {
  readonly path: string;
  readonly type: 'file' | 'directory' | 'link';
  readonly mode: number;
  readonly size: number;
  readonly mtime: number;
  readonly sha256?: string;
  readonly target?: string;
}

/** A tar or zip file, and what to take from it. */
export interface Archive {
  readonly source: KnownSource | { readonly kind: 'remote'; readonly path: string };
  /** How many leading parts of each path to drop. */
  readonly strip?: number;
  /** Names or patterns, as tar and unzip read them. */
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  /** More options for tar or unzip. */
  readonly options?: readonly string[];
}

/** Unpacks into a directory that exists. Each file arrives by rename, and directories that are there stay as they are. */
export interface Unpack extends Archive, Omit<Attributes, 'mode'> {
  readonly kind: 'unpack';
  readonly path: string;
  readonly fileMode?: Mode;
  readonly directoryMode?: Mode;
  /** Take the owners from the archive, where the user may. Otherwise all belongs to the user. */
  readonly keepOwners?: boolean;
  /** Like a package, it brings files of its own and none that other tasks place. */
  readonly isSelfContained?: boolean;
  /** Members to leave out, with all that is in them. */
  readonly omit?: readonly string[];
  /** What will be placed, with the modes that it will have; undefined if that cannot be known. */
  readonly members?: readonly Member[];
  /** Stands in for `members` where finding them is work that only a plan or a diff needs. */
  findMembers?(): Promise<readonly Member[] | undefined>;
}

export type FileChange = PathChange & {
  /** It serves Slipway itself, as a receipt does, so a plan leaves it out. */
  readonly bookkeeping?: boolean;
};

type PathChange =
  | Write
  | Unpack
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
  /** The hunks of a unified diff, where what it changes can be shown as text. */
  readonly diff?: string;
  /** In place of `stdin`, bytes that are too many to hold. Only a real host asks for them. */
  input?(): AsyncGenerator<Buffer, void>;
  /** What probes will find afterwards. A plan answers later looks from these. */
  readonly leaves?: readonly Assumption[];
  /** What the tool does to files. Only a plan asks. */
  foreseeFiles?(): Promise<readonly FileChange[]>;
  /** Paths that it changes in ways which cannot be foreseen. */
  readonly unsettles?: readonly string[];
  /** A user that it makes, whom later tasks may become. */
  readonly newUser?: UserEntry;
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
