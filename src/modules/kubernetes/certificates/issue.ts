import { posix } from 'node:path';
import { sh } from '../../../base/shell-words.ts';
import type { Host } from '../../../host/host.ts';
import { toValue } from '../../../template/value.ts';
import { kubernetesYaml } from '../../../template/yaml/kubernetes.ts';
import { CRI_SOCKET, KUBELET_KUBECONFIG } from '../paths.ts';
import type { Fields } from '../settings/settings.ts';
import { WITH_SECRET_FOLDER } from '../work-folder.ts';
import { KUBELET_CLIENT, KUBELET_PKI } from './catalog.ts';
import type { Certificate } from './expiry.ts';
import type { Member } from './member.ts';

export interface Order {
  readonly member: Member;
  readonly certificate: Certificate;
  /** The host with the CA's key, which never leaves it. */
  readonly signer: Host;
  readonly settings: Fields;
  conceal(secret: string): void;
}

/** Replaces one certificate and its key. It needs no API. */
export function renew(order: Order): Promise<void> {
  if (order.certificate.usedBy === 'kubelet') return renewKubelet(order);
  return order.signer === order.member.machine ? renewInPlace(order) : renewElsewhere(order);
}

/**
 * Leaves a configuration in $work/config, without which kubeadm asks the cluster and the internet. It is in the API of
 * the kubeadm that is there, so that expired certificates can be mended whichever version the variables ask for.
 */
function withConfig(settings: Fields, nodeName = 'unused'): string {
  // Nothing that is issued here holds the address, but kubeadm would otherwise need a default route to find one.
  const init = {
    kind: 'InitConfiguration',
    localAPIEndpoint: { advertiseAddress: '192.0.2.1' },
    nodeRegistration: { name: nodeName, criSocket: CRI_SOCKET },
  };
  const documents = [init, { kind: 'ClusterConfiguration', ...settings }].map((document) =>
    kubernetesYaml(toValue(document)),
  );
  return `${WITH_SECRET_FOLDER}
    set -e; umask 077; cd "$work"
    api=$(kubeadm config print init-defaults | grep '^apiVersion: kubeadm' | tail -n 1)
    ${sh`printf '%s\\n%s---\\n%s\\n%s' "$api" ${documents[0] ?? ''} "$api" ${documents[1] ?? ''}`} >config
    echo "kubernetesVersion: $(kubeadm version --output short)" >>config`;
}

async function renewInPlace({ signer, certificate: { name, path }, settings }: Order): Promise<void> {
  const summary = `kubeadm certs renew ${name}`;
  const script = `${withConfig(settings)}\n${summary} --config config`;
  await signer.perform({ kind: 'system', summary, script, unsettles: [path] });
}

/** A control plane has no key of an external etcd's CA. kubeadm takes all that the new certificate says from the old. */
async function renewElsewhere(order: Order): Promise<void> {
  const { member, certificate, settings } = order;
  const { name, path, authority = '' } = certificate;
  const key = path.replace(/crt$/, 'key');
  const [file, keyFile, ca] = [path, key, authority].map((each) =>
    posix.relative(String(settings.certificatesDir), each),
  );
  const issue = sh`mkdir etcd; cat >${`${file}`}
    for kind in crt key; do ln -s ${authority}.$kind ${`${ca}`}.$kind; done
    echo "certificatesDir: $work" >>config
    kubeadm certs renew ${name} --config config >&2
    cat ${`${file}`} ${`${keyFile}`}`;
  const install = sh`pair=$(cat)
    echo "$pair" | sed '/^-----END CERTIFICATE/q' >${path}.new; chmod 644 ${path}.new
    echo "$pair" | sed '1,/^-----END CERTIFICATE/d' >${key}.new
    mv -f ${key}.new ${key}; mv -f ${path}.new ${path}`;
  const script = `${withConfig({ ...settings, certificatesDir: undefined })}\n${issue}`;
  await handOver(order, { script, stdin: await member.machine.read(path) }, install);
}

/** The kubelet rotates its certificate by itself, but only while the old one is still valid. */
async function renewKubelet(order: Order): Promise<void> {
  const script = `${withConfig(order.settings, order.member.node?.name)}
    kubeadm init phase kubeconfig kubelet --config config --kubeconfig-dir "$work" >&2
    for part in certificate key; do sed -n "s/^ *client-$part-data: //p" kubelet.conf | base64 -d; done`;
  const install = sh`pem=${KUBELET_PKI}/kubelet-client-$(date +%Y-%m-%d-%H-%M-%S).pem
    mkdir -p ${KUBELET_PKI}; cat >"$pem"; ln -sf "$pem" ${KUBELET_CLIENT}
    ca=$(base64 -w0 ${`${order.certificate.authority}.crt`})
    sed -i -E -e "s#(certificate-authority-data:) .*#\\1 $ca#" -e ${`s#client-(certificate|key)-data: .*#client-\\1: ${KUBELET_CLIENT}#`} ${KUBELET_KUBECONFIG}`;
  await handOver(order, { script }, install);
}

/** @param issue Prints the certificate and its key, which `install` then reads. */
async function handOver(order: Order, issue: { script: string; stdin?: Buffer }, install: string): Promise<void> {
  const { member, certificate, signer, conceal } = order;
  const { name, path } = certificate;
  const { stdout } = await signer.perform({
    kind: 'system',
    summary: `sign a new ${name} certificate for ${member.host}`,
    ...issue,
  });
  conceal(stdout);
  await member.machine.perform({
    kind: 'system',
    summary: `install the new ${name} certificate`,
    script: `set -e; umask 077\n${install}`,
    stdin: Buffer.from(stdout),
    unsettles: [path],
  });
}
