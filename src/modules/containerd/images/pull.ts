import { SlipwayError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import { parseReference } from '../../../content/registry/reference.ts';
import { inScratchDirectory } from '../../../host/scratch-directory.ts';
import { importImages } from '../../bundle/import-images.ts';
import type { ModuleContext } from '../../module.ts';
import { flagsOffered, inNamespace } from '../ctr.ts';
import { digestOf, imagesOf, leavesImages, PINNED } from './store.ts';

export interface Login {
  readonly username: string;
  readonly password: string;
}

export interface Pull {
  readonly namespace: string;
  /** In full. */
  readonly name: string;
  readonly pull: 'missing' | 'always' | 'never';
  readonly login?: Login;
}

const HOSTS_FOLDER = '/etc/containerd/certs.d';

/** `ctr` pulls by itself, so it takes the proxy that the daemon was started with, if there is one. */
const WITH_DAEMONS_PROXY = `daemon=$(systemctl show --property MainPID --value containerd 2>/dev/null)
proxy=$(grep -aziE '^(https?|no)_proxy=.' "/proc/$daemon/environ" 2>/dev/null | tr '\\0' '\\n')
[ -z "$proxy" ] || unset http_proxy https_proxy no_proxy HTTP_PROXY HTTPS_PROXY NO_PROXY
while IFS= read -r variable; do [ -z "$variable" ] || export "$variable"; done <<END
$proxy
END`;

/** Sees that the namespace has an image, and says whether that changed anything. */
export async function ensurePulled(wanted: Pull, context: ModuleContext): Promise<boolean> {
  const { namespace, name, pull } = wanted;
  const { host } = context;
  const old = (await imagesOf(host, namespace)).get(name);
  if (old && (pull !== 'always' || name.includes('@'))) return false;
  if (pull === 'never') {
    throw new SlipwayError(`The namespace ${namespace} has no image ${name}`, { mend: 'Import it, or allow a pull.' });
  }
  if (context.downloads.bundle) return (await importImages({ namespace, names: [name] }, context)).length > 0;
  await pullImage(wanted, old?.labels ?? {}, context);
  return !old || old.digest !== (await digestOf(host, namespace, name));
}

async function pullImage(wanted: Pull, labels: Readonly<Record<string, string>>, { host }: ModuleContext) {
  const { namespace, name, login } = wanted;
  // A pull replaces an image's labels. CRI's own must go, for it to notice the new image.
  const kept = Object.entries(labels).filter(([key]) => key === PINNED);
  const words = [
    ...kept.flatMap(([key, value]) => ['--label', `${key}=${value}`]),
    ...(login ? ['--user', login.username] : []),
  ];
  // With these two flags, containerd 2 pulls as 1.x does: in the client, and for this platform alone.
  const flags = flagsOffered('images pull', '--local', '--skip-metadata');
  const pull = `ctr images pull ${flags} ${sh`--hosts-dir ${HOSTS_FOLDER} ${words} ${name}`} >/dev/null`;
  await host.perform({
    kind: 'system',
    summary: `pull ${name} into ${namespace}`,
    script: inNamespace(namespace, `${WITH_DAEMONS_PROXY}\n${login ? atTerminal(pull) : pull}`),
    stdin: login && Buffer.from(`${login.password}\n`),
    leaves: [
      leavesImages(namespace, [{ name, digest: parseReference(name).digest, labels: Object.fromEntries(kept) }]),
    ],
  });
}

/** But for its command line, `ctr` takes a password only from a terminal. What that terminal echoes is thrown away. */
function atTerminal(command: string): string {
  return inScratchDirectory(`command -v script >/dev/null || { echo "a login takes util-linux's script" >&2; exit 1; }
    export scratch
    ${sh`SHELL=/bin/sh script --quiet --return --command ${`${command} 2>"$scratch/errors"`} /dev/null >/dev/null`}
    code=$?; cat "$scratch/errors" >&2; exit $code`);
}
