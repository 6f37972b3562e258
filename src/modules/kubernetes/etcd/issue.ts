import { posix } from 'node:path';
import { sh } from '../../../base/shell-words.ts';
import { ensureDirectory } from '../../../host/ensure.ts';
import type { Host } from '../../../host/host.ts';
import { toValue } from '../../../template/value.ts';
import { kubernetesYaml } from '../../../template/yaml/kubernetes.ts';
import { CRI_SOCKET, DEFAULT_PKI, ETCD_PKI } from '../paths.ts';
import type { Fields } from '../settings/settings.ts';
import { WITH_SECRET_FOLDER } from '../work-folder.ts';

/** The fields of ClusterConfiguration that bear on a certificate. */
const BEARING = [
  'apiVersion',
  'kind',
  'kubernetesVersion',
  'encryptionAlgorithm',
  'certificateValidityPeriod',
  'caCertificateValidityPeriod',
];

export const AUTHORITY = 'etcd/ca';

/** In PEM. */
export interface Pair {
  readonly crt?: Buffer;
  readonly key?: Buffer;
}

export interface Subject {
  /** As the cluster knows it. */
  readonly name: string;
  readonly address: string;
}

export interface Signer {
  /** A member. It has etcd's authority, unless that is what it is to make. */
  readonly host: Host;
  /** kubeadm's ClusterConfiguration. */
  readonly cluster: Fields;
  conceal(secret: string): void;
}

/** @param file Below the certificates' folder, without its ending, as in `etcd/peer`. */
export async function readPair(host: Host, file: string): Promise<Pair> {
  const [crt, key] = await Promise.all(['crt', 'key'].map((kind) => host.read(`${DEFAULT_PKI}/${file}.${kind}`)));
  return { crt, key };
}

/** The certificate goes first and comes last, so that it never lies beside another's key. */
export async function writePair(host: Host, file: string, { crt, key }: Pair): Promise<void> {
  const path = `${DEFAULT_PKI}/${file}`;
  const write = (kind: string, bytes: Buffer, mode: number) =>
    host.apply({ kind: 'write', path: `${path}.${kind}`, source: { kind: 'bytes', bytes, isSecret: true }, mode });
  await ensureDirectory(host, posix.dirname(path), { mode: 0o755 });
  if (key && (await host.stat(`${path}.crt`))) await host.apply({ kind: 'remove', path: `${path}.crt` });
  if (key) await write('key', key, 0o600);
  if (crt) await write('crt', crt, 0o644);
}

/** Has kubeadm make a key and a certificate, in memory: the signer keeps neither. */
export async function issue({ host, cluster, conceal }: Signer, file: string, subject: Subject): Promise<Pair> {
  const documents = [
    {
      apiVersion: cluster.apiVersion,
      kind: 'InitConfiguration',
      localAPIEndpoint: { advertiseAddress: subject.address },
      nodeRegistration: { name: subject.name, criSocket: CRI_SOCKET },
    },
    Object.fromEntries(BEARING.map((field) => [field, cluster[field]])),
  ];
  const command = sh`kubeadm init phase certs ${file.replace('/', '-')}`;
  const script = [
    `${WITH_SECRET_FOLDER}\nPATH=/usr/local/lib/slipway:$PATH; set -e`,
    'cd "$work"; mkdir etcd; { cat; echo "certificatesDir: $work"; } >config',
    ...(file === AUTHORITY ? [] : [`ln -s ${ETCD_PKI}/ca.crt ${ETCD_PKI}/ca.key etcd`]),
    `${command} --config config >&2`,
    sh`cat ${file}.crt ${file}.key`,
  ];
  const { stdout } = await host.perform({
    kind: 'system',
    summary: `${command} for ${file === AUTHORITY ? 'all members' : subject.name}`,
    script: script.join('\n'),
    stdin: Buffer.from(documents.map((document) => `---\n${kubernetesYaml(toValue(document))}`).join('')),
  });
  const [crt = '', key = ''] = stdout.split(/^(?=-----BEGIN .*PRIVATE KEY)/m);
  if (key) conceal(key);
  return { crt: Buffer.from(crt), key: Buffer.from(key) };
}
