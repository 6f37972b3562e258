import * as z from 'zod';
import { SlipwayError } from '../base/errors.ts';
import { parseJson } from '../base/json.ts';
import type { Member } from '../host/change.ts';
import type { FileInfo } from '../host/host.ts';
import { formatMode } from '../host/mode.ts';

export const RECEIPT_VERSION = 1;

const placedFile = z.object({
  path: z.string().startsWith('/'),
  type: z.enum(['file', 'directory', 'link']),
  mode: z.string(),
  owner: z.string(),
  group: z.string(),
  size: z.number(),
  mtime: z.number(),
  /** No user can set it back, so it shows an edit that kept size and mtime. */
  ctime: z.number(),
  sha256: z.string().optional(),
  target: z.string().optional(),
});

const receipt = z.object({
  version: z.literal(RECEIPT_VERSION),
  tag: z.string(),
  /** A URL without its login and query, or a local file's name. */
  source: z.string(),
  sha256: z.string(),
  /** The mirror that the download came through, without its login. */
  mirror: z.string().optional(),
  /** The node made the download itself. */
  onNode: z.boolean().optional(),
  /** Where the controller has a local file that is too big for a copy beside the receipt. */
  original: z.string().optional(),
  path: z.string(),
  strip: z.number().optional(),
  /** A digest of all that the entry asks for. While it stays, so does the content. */
  fingerprint: z.string(),
  /** The units that use these files. */
  restart: z.array(z.string()),
  /** What began to change the files, and has not restarted the units yet. */
  pending: z.enum(['run', 'repair']).optional(),
  /** Of an archive's directories, only those that it made. */
  files: z.array(placedFile),
});

/** What one entry of a manifest has placed on a host. */
export type Receipt = z.output<typeof receipt>;
export type PlacedFile = z.output<typeof placedFile>;

/** A damaged receipt counts as none: the files are then compared by their digests. */
export function parseReceipt(text: string, path: string): Receipt | undefined {
  const json = parseJson(text);
  const { data } = receipt.safeParse(json);
  if (!data && z.object({ version: z.number().gt(RECEIPT_VERSION) }).safeParse(json).success) {
    throw new SlipwayError(`The receipt ${path} is from a later Slipway`, { mend: 'Upgrade Slipway.' });
  }
  return data;
}

export function formatReceipt(value: Receipt): string {
  return `${JSON.stringify(receipt.parse(value), undefined, 2)}\n`;
}

export type Placed = Pick<Member, 'path' | 'type' | 'sha256' | 'target'>;

export function recordOf({ path, type, sha256, target }: Placed, info: FileInfo): PlacedFile {
  const { owner, group, size, mtime, ctime } = info;
  return { path, type, mode: formatMode(info.mode), owner, group, size, mtime, ctime, sha256, target };
}

/** As far as `stat` can tell. Others may use a directory too, so it only has to be there. */
export function isUntouched(file: PlacedFile, info: FileInfo | undefined): boolean {
  if (info?.type !== file.type) return false;
  const now = recordOf(file, info);
  const facts = ['mode', 'owner', 'group', 'size', 'mtime', 'ctime'] as const;
  return file.type === 'directory' || facts.every((fact) => now[fact] === file[fact]);
}
