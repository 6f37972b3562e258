import { sh } from '../../../base/shell-words.ts';
import { ensureFile } from '../../../host/ensure.ts';
import { CommandError } from '../../../host/errors.ts';
import { bytesSource } from '../../../host/source.ts';
import { controlUnit } from '../../../host/systemd.ts';
import { kubeletLog } from '../../commands/kubelet-log.ts';
import { ModuleError } from '../../module.ts';
import {
  type Condition,
  kubectlLine,
  kubeletIsHealthy,
  staticPodHash,
  staticPodIsHealthy,
  waitUntil,
} from '../health.ts';
import { WITH_TOOLS } from '../kubectl.ts';
import { KUBELET_CONFIG, KUBELET_FLAGS, MANIFESTS } from '../paths.ts';
import { isAtLeast, parseVersion } from '../version.ts';
import { withKubeletFlags } from './kubelet-flags.ts';
import { readApplied } from './records.ts';
import { certificatesDir, type Fields, fieldsOf } from './settings.ts';
import { NODE_STAGE } from './stages.ts';
import { kubeadmConfig, nodeName, patiently, runKubeadm, type Target, WITH_CONFIG } from './target.ts';

export function healthyKubelet(target: Target): Condition {
  const { healthzPort, healthzBindAddress } = target.wanted('kubelet');
  return kubeletIsHealthy(
    nodeName(target),
    typeof healthzPort === 'number' ? healthzPort : undefined,
    typeof healthzBindAddress === 'string' ? healthzBindAddress : undefined,
  );
}

export function reconfigureKubelet(target: Target): Promise<void> {
  const summary = 'kubeadm upgrade node phase kubelet-config';
  const script = `${WITH_TOOLS}\n${patiently(target, summary)}`;
  return changeKubelet(target, KUBELET_CONFIG, () => target.host.perform({ kind: 'system', summary, script }));
}

export async function rewriteKubeletFlags(target: Target): Promise<void> {
  const { host, wanted } = target;
  const [text = '', { settings }] = await Promise.all([host.read(KUBELET_FLAGS), readApplied(host, NODE_STAGE)]);
  const flagsOf = (node?: Fields) => fieldsOf(node?.kubelet_extra_args);
  const source = bytesSource(withKubeletFlags(text.toString(), flagsOf(settings), flagsOf(wanted('node'))));
  await changeKubelet(target, KUBELET_FLAGS, () => ensureFile(host, KUBELET_FLAGS, source));
}

async function changeKubelet(target: Target, file: string, rewrite: () => Promise<unknown>): Promise<void> {
  const { host, seconds } = target;
  const restart = () => controlUnit(host, 'restart', 'kubelet', 'its settings change');
  const earlier = await host.read(file);
  await rewrite();
  try {
    await restart();
    await waitUntil(host, healthyKubelet(target), seconds);
  } catch (error) {
    const failure = await putBack(target, file, earlier, error);
    await restart();
    throw failure;
  }
}

export async function replaceStaticPod(target: Target, component: string, phase: string): Promise<void> {
  const { host, seconds, wanted } = target;
  if (component === 'etcd' && fieldsOf(wanted('cluster').etcd).external) return;
  const [node, manifest] = [nodeName(target), `${MANIFESTS}/${component}.yaml`];
  const [earlier, hash] = await Promise.all([host.read(manifest), host.look(staticPodHash(component, node))]);
  await runKubeadm(target, `init phase ${phase}`);
  // A run that died may have written it already, and then no new pod comes.
  const isSame = earlier !== undefined && (await host.read(manifest))?.equals(earlier);
  try {
    await waitUntil(host, staticPodIsHealthy(component, node, isSame ? '' : hash), seconds);
  } catch (error) {
    throw await putBack(target, manifest, earlier, error);
  }
}

/** Restores the file whose new text a component did not come up with, and gives the error to report. */
async function putBack({ host, name }: Target, path: string, earlier: Buffer | undefined, error: unknown) {
  if (!(error instanceof CommandError) || !earlier) throw error;
  const log = await kubeletLog(host);
  await host.apply({ kind: 'write', path, source: bytesSource(earlier), mode: 0o600 });
  return new ModuleError(`${name} is not healthy with the new settings. ${error.output.stderr.trim()}`, {
    log,
    mend: `Its ${path} is put back, and the nodes after it are untouched. Mend the settings and run again.`,
  });
}

/**
 * Issues a certificate in a folder apart, so that the old one stays until the new one is whole.
 * The API server and etcd both take it up without a restart.
 * @param file Below the certificates' folder, without its ending.
 * @param cluster Fields in place of the wanted ones.
 */
export async function reissueCertificate(target: Target, file: string, cluster: Fields = {}): Promise<void> {
  const pki = certificatesDir(target.wanted('cluster'));
  const [apart, phase] = [`${pki}/.reissue`, `init phase certs ${file.replace('/', '-')}`];
  const authority = file.replace(/[^/]+$/, 'ca');
  const script = [
    WITH_CONFIG,
    'set -e',
    sh`rm -rf ${apart}; mkdir -p ${apart}/etcd`,
    sh`for kind in crt key; do ln -s ${pki}/${authority}.$kind ${apart}/${authority}.$kind; done`,
    `kubeadm ${phase} --config "$work/config"`,
    sh`mv -f ${apart}/${file}.key ${apart}/${file}.crt "$(dirname ${pki}/${file})"; rm -rf ${apart}`,
  ];
  await target.host.perform({
    kind: 'system',
    summary: `kubeadm ${phase}`,
    script: script.join('\n'),
    stdin: kubeadmConfig(target, { ...cluster, certificatesDir: apart }),
  });
}

export async function reissueApiCertificate(target: Target, moreNames: readonly string[] = []): Promise<void> {
  const { host, wanted, seconds } = target;
  const apiServer = fieldsOf(wanted('cluster').apiServer);
  const names = [apiServer.certSANs ?? [], ...moreNames, 'kubernetes'].flat().map(String);
  await reissueCertificate(target, 'apiserver', { apiServer: { certSANs: names } });
  const server = `https://${wanted('node').address}:6443`;
  const asks = names.map(
    (name) =>
      `${kubectlLine()} ${sh`--server ${server} --tls-server-name ${name.replace('*', 'any')} get --raw /readyz`}`,
  );
  await waitUntil(host, { summary: 'the API server answers to its names', test: asks.join(' &&\n') }, seconds);
}

/** Pods that already run on the control plane stay there. */
export async function taintControlPlane(target: Target): Promise<void> {
  const version = parseVersion(String(target.wanted('cluster').kubernetesVersion)) ?? [];
  const roles = [
    ...(isAtLeast(version, 1, 25) ? [] : ['master']),
    ...(isAtLeast(version, 1, 24) ? ['control-plane'] : []),
  ];
  const taints = roles.map((role) => `node-role.kubernetes.io/${role}:NoSchedule`);
  const taint = (words: string[]) => `${kubectlLine()} ${sh`taint node ${nodeName(target)} --overwrite ${words}`}`;
  const runsPods = target.wanted('node').runs_pods === true;
  // kubectl fails to remove a taint that is not there.
  const commands = [taint(taints), ...(runsPods ? [taint(taints.map((each) => `${each}-`))] : [])];
  await target.host.perform({
    kind: 'system',
    summary: `${runsPods ? 'remove' : 'add'} the taint ${taints.join(', ')}`,
    script: `${WITH_TOOLS}\n${commands.join(' && ')}`,
  });
}
