import { posix } from 'node:path';
import { at } from '../../base/errors.ts';
import { shownUrl } from '../../base/url.ts';
import type { KnownSource } from '../../host/change.ts';
import type { Host } from '../../host/host.ts';
import { bytesSource, digestOfBytes, sha256Of } from '../../host/source.ts';
import { renderFile } from '../../template/render.ts';
import type { Scope } from '../../template/scope.ts';
import type { Entry } from '../entry.ts';
import { findLocalFile, plainSource } from '../local-file.ts';
import { TAGS } from '../manifest.ts';
import { isUntouched, type Receipt } from '../receipt.ts';
import type { Receipts } from '../receipts.ts';
import { differencesOf, withTimes } from '../verify/differences.ts';

/** An entry, and what its receipt says of it. */
export interface Surveyed {
  readonly entry: Entry;
  /** Its receipt's name. */
  readonly id: string;
  /** The bytes of a local entry. */
  readonly local: KnownSource | undefined;
  readonly fingerprint: string;
  readonly receipt: Receipt | undefined;
  /** The receipt is for this very content, and the files are as it left them. */
  readonly isCurrent: boolean;
}

interface Surroundings {
  readonly host: Host;
  readonly scope: Scope;
  readonly receipts: Receipts;
  readonly label: string;
  /** The bytes of local entries that a module has made, by their paths. */
  readonly sources?: ReadonlyMap<string, KnownSource>;
}

/** Two round trips, for the receipts and then for their files, and no network. */
export async function survey(entries: readonly Entry[], surroundings: Surroundings): Promise<Surveyed[]> {
  const { scope, receipts, label } = surroundings;
  const identities = entries.map(identityOf);
  const read = await Promise.all(
    entries.map(async (entry, index) => {
      const rivals = identities.slice(0, index).filter((identity) => identity === identities[index]).length;
      const id = receiptId(label, identityOf(entry), rivals);
      const local = surroundings.sources?.get(entry.path) ?? (await localContent(entry, scope));
      return { entry, id, local, fingerprint: fingerprintOf(entry, local), receipt: await receipts.read(id) };
    }),
  );
  return Promise.all(
    read.map(async (item) => {
      const { id, receipt, fingerprint } = item;
      const isSame = receipt?.fingerprint === fingerprint && !receipt.pending;
      return { ...item, isCurrent: isSame && (await isIntact(surroundings, id, receipt)) };
    }),
  );
}

/** Only files that something has touched are hashed. If they are sound, the receipt gets their new times. */
async function isIntact({ host, receipts }: Surroundings, id: string, receipt: Receipt): Promise<boolean> {
  const found = await Promise.all(receipt.files.map(({ path }) => host.stat(path)));
  const touched = receipt.files.filter((file, index) => !isUntouched(file, found[index]));
  if (touched.length === 0) return true;
  const differences = await Promise.all(touched.map((file) => differencesOf(host, file)));
  if (differences.flat().length > 0) return false;
  await receipts.write(id, { ...receipt, files: receipt.files.map((file, index) => withTimes(file, found[index])) });
  return true;
}

async function localContent({ tag, source, origin }: Entry, scope: Scope): Promise<KnownSource | undefined> {
  if (TAGS[tag].from !== 'local') return undefined;
  const file = at(origin, () => findLocalFile(source, tag === 'j2t' ? 'templates' : 'files', scope));
  return tag === 'j2t' ? bytesSource(renderFile(file, scope)) : plainSource(file, scope.vault);
}

const VERSION = /\d+(?:\.\d+)+(?:-(?:alpha|beta|rc)\.?\d*)?/g;

/** What an entry has in common with its other versions. */
function identityOf({ tag, source, path }: Entry): string {
  if (TAGS[tag].from === 'local' || TAGS[tag].path === 'file') return path;
  const directory = tag === 'tar' ? path : posix.dirname(path);
  const name = tag === 'tar' ? new URL(source).pathname : posix.basename(path);
  return `${directory}//${name.replace(VERSION, 'X')}`;
}

/** @param rivals How many entries before it have the same identity, as two versions side by side do. */
function receiptId(label: string, identity: string, rivals: number): string {
  return `${slug(label)}/${slug(posix.basename(identity))}-${digestOf([identity, rivals]).slice(0, 12)}`;
}

function fingerprintOf({ origin: _, source, ...entry }: Entry, local: KnownSource | undefined): string {
  // A new password is no new content, but a new query may be.
  return digestOf([entry, local ? sha256Of(local) : shownUrl(source) + new URL(source).search]);
}

function digestOf(value: unknown): string {
  return digestOfBytes(Buffer.from(JSON.stringify(value)));
}

function slug(text: string): string {
  return text.replace(/[^\w.-]+|^\.+/g, '_').slice(0, 80) || '_';
}
