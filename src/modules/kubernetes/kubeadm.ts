import { sh } from '../../base/shell-words.ts';
import type { Host } from '../../host/host.ts';
import { kubeletLog } from '../commands/kubelet-log.ts';
import { outputFields } from '../commands/output-fields.ts';
import { defineModule, ModuleError, type Result } from '../module.ts';
import { choice, flag, list, text } from '../types.ts';
import { awaitEarlierKubeadm, LEFTOVERS, OPEN_LOCK, removeHalfWritten, standDown } from './kubeadm-resume.ts';
import { WITH_TOOLS } from './kubectl.ts';
import { ADMIN_KUBECONFIG, DEFAULT_PKI, KUBELET_KUBECONFIG, MANIFESTS, UNFINISHED } from './paths.ts';

export const kubeadm = defineModule({
  name: 'kubeadm',
  collection: 'slipway',
  summary: 'Runs `kubeadm init` or `kubeadm join`. One that was cut short is taken up again; nothing is ever reset.',
  handsOn: ['config'],
  parameters: () => ({
    command: choice('init', 'join').describe('Which of the two.'),
    config: text().describe("kubeadm's configuration. It may hold a token: it is on the node only while kubeadm runs."),
    node_name: text().optional().describe('As in `config`. A join that is taken up needs it.'),
    certificates_dir: text().default(DEFAULT_PKI).describe('As in `config`.'),
    skip_phases: list(text()).default([]).describe('Phases to leave out.'),
    ignore_preflight_errors: list(text()).default([]).describe("kubeadm's own checks that may fail."),
    unless_member: flag()
      .default(false)
      .describe('Do nothing where kubeadm has finished, as in a run beside this one.'),
  }),

  async run({ unless_member, node_name, certificates_dir, ...job }, { host }) {
    const wasCutShort = (await host.stat(UNFINISHED)) !== undefined;
    if (wasCutShort) await awaitEarlierKubeadm(host);
    if ((unless_member || wasCutShort) && (await isMember(host))) return { msg: 'The node is in a cluster already' };
    if (wasCutShort && job.command === 'join' && node_name) await standDown(host, node_name);
    const creates = job.command === 'init' ? ADMIN_KUBECONFIG : KUBELET_KUBECONFIG;
    return runInitOrJoin(host, { ...job, creates, pki: certificates_dir });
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
  /** The folder of the certificates. */
  readonly pki: string;
  /** The kubeconfig that later tasks rely on. */
  readonly creates: string;
  /** A script that completes the job. It finds the configuration in the file `$config`. */
  readonly sequel?: string;
}

export async function runInitOrJoin(host: Host, job: Job): Promise<Result> {
  const { command, config, skip_phases = [], ignore_preflight_errors, pki, creates, sequel = ':' } = job;
  const [unfinished, created] = await Promise.all([host.stat(UNFINISHED), host.stat(creates)]);
  if (unfinished) await removeHalfWritten(host, pki, unfinished.mtime);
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
    `${OPEN_LOCK}; flock 9 || exit`,
    // Always the same name, so that a token which a killed run has left goes with the next.
    'config=/run/kubeadm.config',
    `trap 'rm -f "$config"' EXIT; trap 'exit 1' HUP INT TERM`,
    // kubeadm makes no such folder on a worker, whose kubelet then logs an error every second.
    `(umask 077 && cat >"$config") && mkdir -p ${MANIFESTS} && : >>${UNFINISHED} || exit`,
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
