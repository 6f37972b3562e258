import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from './scratch.ts';

export const digest = (text: string) => `sha256:${createHash('sha256').update(text).digest('hex')}`;

const INDEX = 'application/vnd.oci.image.index.v1+json';
const REF = 'containerd.io/gc.ref';

const imageRows = ({ id, names, size = '1.0 KiB', labels = '-' }) =>
  names.map((name) => `${name} ${INDEX} ${digest(id)} ${size} linux/amd64 ${labels}`);

/** An index, its manifest, and the config that leads to its layers. */
function contentRows({ id, config = id, layers = config, isImported = false }) {
  const source = isImported ? '' : ',containerd.io/distribution.source.docker.io=library/any';
  return [
    `${digest(id)}\t1kB\t2 days\t${REF}.content.m.0=${digest(`${id} manifest`)}${source}`,
    `${digest(`${id} manifest`)}\t1kB\t2 days\t${REF}.content.config=${digest(`${config} config`)}`,
    `${digest(`${config} config`)}\t1kB\t2 days\t${REF}.snapshot.overlayfs=${digest(`${layers} layers`)}`,
  ];
}

const CTR = `#!/bin/sh
cd "$(dirname "$0")"
case "$*" in
  'images rm '*) shift 4; printf '%s\\n' "$@" >>removed ;;
  *' ls') exec cat "$1" ;;
  *) exit 1 ;;
esac`;

/** Stands in for a node's `ctr`: it lists these images and containers, and notes what it is told to remove. */
export function standInCtr({ images = [], containers = [], config = '' }) {
  const table = (heading, rows) => `${[heading, ...rows].join('\n')}\n`;
  const bin = scratch({
    ctr: CTR,
    containerd: '#!/bin/sh\nexec cat "$(dirname "$0")/config"',
    config,
    removed: '',
    images: table('REF TYPE DIGEST SIZE PLATFORMS LABELS', images.flatMap(imageRows)),
    content: table('DIGEST\tSIZE\tAGE\tLABELS', images.flatMap(contentRows)),
    containers: table(
      'CONTAINER IMAGE RUNTIME',
      containers.map(({ name, image }) => `${name} ${image} io.containerd.runc.v2`),
    ),
    snapshots: table(
      'KEY PARENT KIND',
      containers.map(({ name, layers }) => `${name} ${digest(`${layers} layers`)} Active`),
    ),
    tasks: table('TASK PID STATUS', []),
  });
  for (const program of ['ctr', 'containerd']) chmodSync(join(bin, program), 0o755);
  const removed = () => readFileSync(join(bin, 'removed'), 'utf8').split('\n').filter(Boolean);
  return { bin, environment: { PATH: `${bin}:${process.env.PATH}` }, removed };
}

/** Scripts look in /usr/local/bin first, where a real one would win. */
export const hasRealCtr = existsSync('/usr/local/bin/ctr');
