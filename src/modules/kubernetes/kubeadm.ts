import { sh } from '../../base/shell-words.ts';
import type { Host } from '../../host/host.ts';
import { kubeletLog } from '../commands/kubelet-log.ts';
import { outputFields } from '../commands/output-fields.ts';
import { defineModule, ModuleError, type Result } from '../module.ts';
import { choice, flag, list, text } from '../types.ts';
import { WITH_TOOLS } from './kubectl.ts';
import { ADMIN_KUBECONFIG, KUBELET_KUBECONFIG, MANIFESTS, UNFINISHED } from './paths.ts';

/** What kubeadm's preflight would find of its own earlier, unfinished work. Its phases then take up what they made. */
const LEFTOVERS = [
  'DirAvailable--etc-kubernetes-manifests',
  'DirAvailable--var-lib-etcd',
  'FileAvailable--etc-kubernetes-bootstrap-kubelet.conf',
  'FileAvailable--etc-kubernetes-kubelet.conf',
  'FileAvailable--etc-kubernetes-pki-ca.crt',
  ...['etcd', 'kube-apiserver', 'kube-controller-manager', 'kube-scheduler'].map(
    (name) => `FileAvailable--etc-kubernetes-manifests-${name}.yaml`,
  ),
  ...[2379, 2380, 6443, 10250, 10257, 10259].map((port) => `Port-${port}`),
];

export const kubeadm = defineModule({
  name: 'kubeadm',
  collection: 'slipway',
  summary: 'Runs `kubeadm init` or `kubeadm join`. One that was cut short is taken up again; nothing is ever reset.',
  handsOn: ['config'],
  parameters: () => ({
    command: choice('init', 'join').describe('Which of the two.'),
    config: text().describe("kubeadm's configuration. It may hold a token: it is on the node only while kubeadm runs."),
    skip_phases: list(text()).default([]).describe('Phases to leave out.'),
    ignore_preflight_errors: list(text()).default([]).describe("kubeadm's own checks that may fail."),
    unless_member: flag()
      .default(false)
      .describe('Do nothing where kubeadm has finished, as in a run beside this one.'),
  }),

  async run({ unless_member, ...job }, { host }) {
    const creates = job.command === 'init' ? ADMIN_KUBECONFIG : KUBELET_KUBECONFIG;
    return runInitOrJoin(host, { ...job, creates, unless_member });
  },
});

/** kubeadm has finished here. */
export async function isMember(host: Host): Promise<boolean> {
  const [kubeconfig, unfinished] = await Promise.all([host.stat(KUBELET_KUBECONFIG), host.stat(UNFINISHED)]);
  return kubeconfig !== undefined && unfinished === undefined;
}

interface Job {
  readonly command: 'init' | 'join';
  readonly config: string;
  readonly skip_phases?: readonly string[];
  readonly ignore_preflight_errors: readonly string[];
  readonly unless_member?: boolean;
  /** The kubeconfig that later tasks rely on. */
  readonly creates: string;
  /** A script that completes the job. It finds the configuration in the file `$config`. */
  readonly sequel?: string;
}

export async function runInitOrJoin(host: Host, job: Job): Promise<Result> {
  const { command, config, skip_phases = [], ignore_preflight_errors, unless_member, creates, sequel = ':' } = job;
  const [unfinished, created, isDone] = await Promise.all([host.stat(UNFINISHED), host.stat(creates), isMember(host)]);
  if (unless_member && isDone) return { msg: 'The node is in a cluster already' };
  const isResumed = Boolean(unfinished ?? created);
  const ignored = [
    ...ignore_preflight_errors,
    ...(isResumed && !ignore_preflight_errors.includes('all') ? LEFTOVERS : []),
  ];
  const cmd = [
    ...['kubeadm', command],
    ...(command === 'init' ? ['--skip-token-print'] : []),
    ...(skip_phases.length > 0 ? [`--skip-phases=${skip_phases}`] : []),
    ...(ignored.length > 0 ? [`--ignore-preflight-errors=${ignored}`] : []),
  ];
  const script = [
    WITH_TOOLS,
    `config=$(mktemp /run/kubeadm.XXXXXX) || exit`,
    `trap 'rm -f "$config"' EXIT; trap 'exit 1' HUP INT TERM`,
    // kubeadm makes no such folder on a worker, whose kubelet then logs an error every second.
    `cat >"$config" && mkdir -p ${MANIFESTS} && : >${UNFINISHED} || exit`,
    `${sh`${cmd}`} --config "$config" && {\n${sequel}\n} && rm ${UNFINISHED}`,
  ].join('\n');

  const output = await host.run({
    kind: 'command',
    summary: sh`${cmd}`,
    script,
    stdin: Buffer.from(config),
    creates,
  });
  const result = { cmd, ...outputFields(output) };
  if (output.code === 0) return result;
  throw new ModuleError(`kubeadm ${command} failed`, {
    result,
    log: await kubeletLog(host),
    mend: 'Mend the cause and run again: kubeadm goes on from where it stopped.',
  });
}
