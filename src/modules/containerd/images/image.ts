import { SlipwayError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import { normalName } from '../../../content/registry/reference.ts';
import type { Host } from '../../../host/host.ts';
import { defineModule, type ModuleContext, type ParametersOf } from '../../module.ts';
import { choice, flag, text } from '../../types.ts';
import { identifier, inNamespace, KUBERNETES_NAMESPACE } from '../ctr.ts';
import { ensureImported } from './import.ts';
import { loginOf, loginParameters } from './login.ts';
import { ensurePulled } from './pull.ts';
import { removeImage } from './remove.ts';
import { imagesOf, isId, leavesImages, PINNED } from './store.ts';

const imageParameters = () => ({
  name: text().optional().describe('As `nginx`, `HOST/NAME:TAG` or `NAME@sha256:DIGEST`. To remove one, also its id.'),
  namespace: identifier().default(KUBERNETES_NAMESPACE).describe("containerd's namespace. Pods see only `k8s.io`."),
  state: choice('present', 'absent').default('present').describe('Whether the namespace has the image.'),
  pull: choice('missing', 'always', 'never').default('missing').describe('When to ask the registry.'),
  src: text().optional().describe('Import this OCI or Docker archive, which may be gzipped, instead of pulling.'),
  remote_src: flag().default(false).describe('`src` is on the host.'),
  pinned: flag().optional().describe("Keep it from `prune-images`, and from the kubelet's garbage collection."),
  force: flag().default(false).describe('Remove it even if a container uses it.'),
  ...loginParameters(),
});

type Parameters = ParametersOf<typeof imageParameters>;

export const containerdImage = defineModule({
  name: 'containerd_image',
  collection: 'slipway',
  summary: "Pulls, imports or removes an image in one of containerd's namespaces.",
  secrets: ['password'],
  parameters: imageParameters,

  async run(parameters, context) {
    const { namespace, state, pinned } = parameters;
    const { host } = context;
    if (state === 'absent') return { removed: await remove(parameters, host) };
    const { names, changed } = await obtain(parameters, context);
    const isRepinned = pinned !== undefined && (await ensurePinned(host, namespace, names, pinned));
    const name = parameters.name === undefined ? names[0] : normalName(parameters.name);
    const { digest, bytes } = (await imagesOf(host, namespace)).get(name ?? '') ?? {};
    return { changed: changed || isRepinned, name, names, digest, bytes };
  },
});

async function remove({ namespace, name, src, force }: Parameters, host: Host): Promise<string[]> {
  if (name === undefined || src !== undefined) throw new SlipwayError('`state: absent` takes a `name`, and no `src`');
  // `ctr` lets an image have any name, even one that is not in full.
  const isExact = isId(name) || (await imagesOf(host, namespace)).has(name);
  return removeImage(host, namespace, isExact ? name : normalName(name), force);
}

async function obtain(parameters: Parameters, context: ModuleContext) {
  const { namespace, src, remote_src: isRemote, pull } = parameters;
  const name = parameters.name === undefined ? undefined : normalName(parameters.name);
  const login = loginOf(parameters);
  if (src !== undefined && (login || pull === 'always'))
    throw new SlipwayError('`src` is imported, so it takes no login and no `pull: always`');
  if (src !== undefined) return ensureImported({ namespace, src, isRemote, name }, context);
  if (name === undefined) throw new SlipwayError('Give a `name` to pull, or a `src` to import');
  return { names: [name], changed: await ensurePulled({ namespace, name, pull, login }, context) };
}

async function ensurePinned(host: Host, namespace: string, names: string[], isPinned: boolean): Promise<boolean> {
  const value = isPinned ? 'pinned' : '';
  const images = [...(await imagesOf(host, namespace)).values()];
  const digests = images.filter(({ name }) => names.includes(name)).map(({ digest }) => digest);
  // A pin on any of its names holds an image, and CRI copies one to the names that it adds.
  const wrong = images
    .filter(({ name, digest }) => names.includes(name) || (!isPinned && digest && digests.includes(digest)))
    .filter(({ labels }) => (labels[PINNED] ?? '') !== value);
  if (wrong.length === 0) return false;
  const steps = wrong.map(({ name }) => sh`ctr images label -- ${name} ${`${PINNED}=${value}`}`);
  const left = wrong.map((image) => ({ ...image, labels: { ...image.labels, [PINNED]: value } }));
  await host.perform({
    kind: 'system',
    summary: `${isPinned ? 'pin' : 'unpin'} ${names.join(', ')}`,
    script: inNamespace(namespace, steps.join(' &&\n')),
    leaves: [leavesImages(namespace, left)],
  });
  return true;
}
