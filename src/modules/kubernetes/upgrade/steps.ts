import { sh } from '../../../base/shell-words.ts';
import { CommandError } from '../../../host/errors.ts';
import type { Host } from '../../../host/host.ts';
import { controlUnit, reloadSystemd } from '../../../host/systemd.ts';
import { kubeletLog } from '../../commands/kubelet-log.ts';
import { ModuleError } from '../../module.ts';
import { drain } from '../drain.ts';
import { type Condition, controlPlaneIsHealthy, kubectlLine, waitUntil } from '../health.ts';
import { WITH_TOOLS } from '../kubectl.ts';
import { ADMIN_KUBECONFIG, KUBELET_CONFIG, KUBELET_KUBECONFIG, MANIFESTS } from '../paths.ts';
import { healthyKubelet } from '../settings/node-steps.ts';
import { certificatesDir } from '../settings/settings.ts';
import { nodeName, runKubeadm, type Target } from '../settings/target.ts';
import { setCordon } from './cordon.ts';
import { type Upgrade, upgradeCommand } from './kubeadm.ts';
import { noteBegun, noteEnded, noteKubeadmDone } from './progress.ts';

const isControlPlane = ({ wanted }: Target) => wanted('node').role !== 'worker';

/** @param others Images beside those that kubeadm lists for a control plane. */
export async function pullImages(target: Target, others: readonly string[], ofKubeadm: boolean): Promise<void> {
  if (ofKubeadm) await runKubeadm(target, 'config images pull');
  for (const image of others) {
    const crictl = (verb: string) => `${WITH_TOOLS}\n${sh`exec crictl ${verb} ${image}`}`;
    if (await target.host.look({ script: crictl('inspecti'), slow: true, parse: ({ code }) => code === 0 })) continue;
    await target.host.perform({ kind: 'system', summary: `pull ${image}`, script: crictl('pull') });
  }
}

export async function upgradeWithKubeadm(target: Target, upgrade: Upgrade): Promise<void> {
  const { host, seconds } = target;
  const summary = sh`${upgradeCommand(upgrade)}`;
  const renewed = isControlPlane(target)
    ? [MANIFESTS, ADMIN_KUBECONFIG, certificatesDir(target.wanted('cluster'))]
    : [];
  await noteBegun(host);
  await orStop(target, 'kubeadm could not upgrade', async () => {
    const script = `${WITH_TOOLS}\n${summary}`;
    await host.perform({ kind: 'system', summary, script, unsettles: [KUBELET_CONFIG, ...renewed] });
    await noteKubeadmDone(host, upgrade.version);
    if (isControlPlane(target)) await waitUntil(host, controlPlaneIsHealthy(nodeName(target)), seconds);
  });
}

/** A node that cannot be drained is as healthy as before, so it takes pods again. */
export async function drainNode(target: Target, leader: Host, batch: readonly string[]): Promise<void> {
  const turn = batch.length > 1 ? `in the batch from ${batch[0]} to ${batch.at(-1)}` : 'by itself, in its turn';
  await setCordon(leader, nodeName(target), true, turn);
  try {
    await drain(leader, nodeName(target), target.seconds);
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    await setCordon(leader, nodeName(target), false);
    const reasons = [...new Set(error.output.stderr.trim().split('\n'))].slice(-5).join('\n');
    throw new ModuleError(`${target.name} could not be drained within ${target.seconds} s:\n${reasons}`, {
      mend: 'Give its pods room on other nodes, or loosen their disruption budget, and run again.',
    });
  }
}

/** The restart also makes the kubelet report its runtime anew, and starts systemd's count of its exits from 0. */
export async function finishNode(target: Target, leader: Host, version: string): Promise<void> {
  const { host, seconds } = target;
  const node = nodeName(target);
  await orStop(target, 'The upgrade did not bring back', async () => {
    await reloadSystemd(host);
    await controlUnit(host, 'restart', 'kubelet', 'the node is upgraded');
    await waitUntil(host, healthyKubelet(target), seconds);
    await waitUntil(host, kubeletReports(node, version), seconds);
    if (isControlPlane(target)) await waitUntil(host, controlPlaneIsHealthy(node), seconds);
  });
  await setCordon(leader, node, false);
  await noteEnded(host);
}

function kubeletReports(node: string, version: string): Condition {
  const query = sh`get node ${node} --output ${'jsonpath={.status.nodeInfo.kubeletVersion}'}`;
  const test = `runs=$(${kubectlLine(KUBELET_KUBECONFIG)} ${query}) || exit
    echo "it is $runs"; [ "\${runs%+*}" = ${sh`${`v${version}`}`} ]`;
  return { summary: `the kubelet is v${version}`, test };
}

async function orStop({ host, name }: Target, failure: string, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    throw new ModuleError(`${failure} ${name}. ${error.output.stderr.trim()}`, {
      log: await kubeletLog(host),
      mend: 'The nodes after it are not upgraded. Mend the cause and run again: the upgrade goes on from here.',
    });
  }
}
