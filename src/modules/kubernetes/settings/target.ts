import { sh } from '../../../base/shell-words.ts';
import type { Host } from '../../../host/host.ts';
import { toValue } from '../../../template/value.ts';
import { kubernetesYaml } from '../../../template/yaml/kubernetes.ts';
import { ModuleError } from '../../module.ts';
import { apiAnswers, waitScript } from '../health.ts';
import { KUBELET_KUBECONFIG } from '../paths.ts';
import { WITH_WORK_FOLDER } from '../work-folder.ts';
import type { Fields, Part } from './settings.ts';

/** A node whose settings are being changed. */
export interface Target {
  /** In the inventory. */
  readonly name: string;
  readonly host: Host;
  wanted(part: Part): Fields;
  /** How long each wait may take. */
  readonly seconds: number;
  /** Its images have come from a bundle, so none is pulled. */
  readonly usesBundle?: boolean;
  warn(message: string): void;
}

export const nodeName = ({ wanted }: Target) => String(wanted('node').name);

/** Keeps stdin in a folder, $work, that goes when the script ends. */
export const WITH_CONFIG = `${WITH_WORK_FOLDER}
  cat >"$work/config" || exit`;

/** What kubeadm's phases are given. The file on the node may be older, as in a run of `workers` alone. */
export function kubeadmConfig({ wanted }: Target, cluster: Fields = {}): Buffer {
  const documents = [wanted('init'), { ...wanted('cluster'), ...cluster }, wanted('kubelet'), wanted('proxy')];
  return Buffer.from(documents.map((document) => `---\n${kubernetesYaml(toValue(document))}`).join(''));
}

/** A run beside this one may be restarting the API server, so a command that fails gets one more try when it answers. */
export function patiently({ seconds }: Target, command: string): string {
  return `${command} || {\n${waitScript(apiAnswers(KUBELET_KUBECONFIG), seconds)}\n${command}; }`;
}

export async function runKubeadm(target: Target, words: string, { needsApi = false } = {}): Promise<void> {
  const command = `${sh`kubeadm ${words.split(' ')}`} --config "$work/config"`;
  await target.host.perform({
    kind: 'system',
    summary: `kubeadm ${words}`,
    script: `${WITH_CONFIG}\n${needsApi ? patiently(target, command) : command}`,
    stdin: kubeadmConfig(target),
  });
}

/** kubeadm only warns of a field that it does not know, and then leaves it out. */
export async function checkConfig(target: Target): Promise<void> {
  const { code, stderr } = await target.host.look({
    script: `${WITH_CONFIG}\nkubeadm config images list --config "$work/config"`,
    stdin: kubeadmConfig(target),
    slow: true,
    parse: (output) => output,
  });
  const unknown = stderr.match(/unknown field \\?"[^"]*"/g)?.map((text) => text.replaceAll('\\', ''));
  if (code === 0 && !unknown) return;
  throw new ModuleError(
    `kubeadm does not take the settings: ${unknown ? [...new Set(unknown)].join(', ') : stderr.trim()}`,
    {
      mend: 'Mend kubeadm_cluster_config, kubelet_config or kube_proxy_config.',
    },
  );
}
