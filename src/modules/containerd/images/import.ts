import { randomBytes } from 'node:crypto';
import { SlipwayError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import { findLocalFile, localSource } from '../../../content/local-file.ts';
import { parseReference } from '../../../content/registry/reference.ts';
import { expandPath } from '../../../host/account.ts';
import type { Source } from '../../../host/change.ts';
import type { Host } from '../../../host/host.ts';
import { sha256Of } from '../../../host/source.ts';
import type { ModuleContext } from '../../module.ts';
import { flagsOffered, inNamespace } from '../ctr.ts';
import { namesInArchive } from './archive-names.ts';
import { type Image, imagesOf, leavesImages } from './store.ts';

/** The sha256 of the archive that an image came from. */
const ARCHIVE = 'slipway.archive';

export interface Import {
  readonly namespace: string;
  readonly src: string;
  readonly isRemote: boolean;
  /** One that the archive has, or one to give an archive that has none. */
  readonly name?: string;
}

/** Imports an archive unless all its images came from it. Gives their names, and whether it did. */
export async function ensureImported({ namespace, src, isRemote, name }: Import, context: ModuleContext) {
  const { host } = context;
  const { file, sha256, held, source } = await (isRemote ? onHost(src, context) : onController(src, context));
  const { names, flags } = naming(src, held, name);
  const images = await imagesOf(host, namespace);
  if (names.every((each) => images.get(each)?.labels[ARCHIVE] === sha256)) return { names, changed: false };
  const coming = names.map((each) => ({ name: each, labels: { [ARCHIVE]: sha256 } }));
  const load = (path: string) => importFile(host, { namespace, path, shown: src, images: coming, flags });
  await (source ? withUpload(host, source, load) : load(file));
  return { names, changed: true };
}

interface ArchiveOnHost {
  readonly namespace: string;
  readonly path: string;
  /** What the plan calls it. */
  readonly shown: string;
  /** What it holds. Each gets its labels. */
  readonly images: readonly Image[];
  readonly flags?: readonly string[];
}

async function importFile(host: Host, { namespace, path, shown, images, flags = [] }: ArchiveOnHost) {
  const labelling = images.map(({ name, labels }) => {
    const pairs = Object.entries(labels).map(([key, value]) => `${key}=${value}`);
    return sh`ctr images label -- ${name} ${pairs}`;
  });
  const load = `${sh`gzip -dcf <${path}`} | ctr images import ${flagsOffered('images import', '--local')} ${sh`${flags} -`}`;
  await host.perform({
    kind: 'system',
    summary: `import ${images.map(({ name }) => name).join(', ')} into ${namespace}`,
    reason: `from ${shown}`,
    script: inNamespace(namespace, [load, ...labelling].join(' &&\n')),
    leaves: [leavesImages(namespace, images)],
  });
}

/** The file waits in /var/tmp, since /tmp may be memory. */
async function withUpload(host: Host, source: Source, use: (path: string) => Promise<void>): Promise<void> {
  const path = `/var/tmp/.slipway-${randomBytes(6).toString('hex')}`;
  await host.apply({ kind: 'write', path, source, mode: 0o600, bookkeeping: true });
  await use(path).finally(() => host.apply({ kind: 'remove', path, bookkeeping: true }));
}

async function onController(src: string, { controller, scope }: ModuleContext) {
  const file = findLocalFile(src, 'files', scope);
  const held = await controller.look(namesInArchive(file));
  const source = await localSource(file);
  return { file, sha256: sha256Of(source), held, source };
}

async function onHost(src: string, { host }: ModuleContext) {
  const file = await expandPath(host, src);
  const sha256 = await host.digest(file);
  if (!sha256) throw new SlipwayError(`There is no file ${src}`, { mend: 'With `remote_src`, it is on the host.' });
  return { file, sha256, held: await host.look(namesInArchive(file)), source: undefined };
}

function naming(src: string, held: string[], name: string | undefined) {
  if (held.length > 0 && (!name || held.includes(name))) return { names: held, flags: [] };
  if (!name) throw new SlipwayError(`${src} gives its image no name`, { mend: 'Give it one with `name`.' });
  if (held.length > 0) throw new SlipwayError(`${src} has no ${name}`, { mend: `It has ${held.join(', ')}.` });
  const { registry, repository } = parseReference(name);
  return { names: [name], flags: ['--base-name', `${registry}/${repository}`, '--index-name', name] };
}
