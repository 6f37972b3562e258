import { X509Certificate } from 'node:crypto';
import type { Host } from '../../host/host.ts';
import type { Probe } from '../../host/probe.ts';
import { digestOfBytes } from '../../host/source.ts';
import { kubeletLog } from '../commands/kubelet-log.ts';
import { defineModule, ModuleError } from '../module.ts';
import { NotYet, poll } from '../poll.ts';
import { integer } from '../types.ts';
import { clusterNodes } from './kubectl.ts';
import { ADMIN_KUBECONFIG, UNFINISHED } from './paths.ts';

export const clusterInfo = defineModule({
  name: 'cluster_info',
  collection: 'slipway',
  summary:
    "On a control plane, waits until the API answers; gives its `endpoint`, its `ca_hash` and its `nodes`' names.",
  onlyReads: true,
  parameters: () => ({
    timeout: integer().default(600).describe('Seconds to wait.'),
  }),

  async run({ timeout }, context) {
    const found = await poll(timeout, context, () => ask(context.host));
    if (!(found instanceof NotYet)) return found;
    throw new ModuleError(`Gave up after ${timeout} s of waiting for ${found.waitingFor}`, {
      mend: 'Run `slipway run control-plane` first, or beside this run.',
      log: await kubeletLog(context.host),
    });
  },
});

/** A probe, because a plan doubts that any file is still absent once a tool has run, and only init makes this one. */
const isUnfinished: Probe<boolean> = { script: `[ -e ${UNFINISHED} ]`, parse: ({ code }) => code === 0 };

async function ask(host: Host) {
  const kubeconfig = await host.read(ADMIN_KUBECONFIG);
  if (!kubeconfig || (await host.look(isUnfinished))) return new NotYet('kubeadm init to finish');
  const nodes = await host.look(clusterNodes);
  if ('code' in nodes) return new NotYet(`the API to answer (${nodes.stderr.trim().split('\n').at(-1)})`);
  const field = (name: string) => new RegExp(`^\\s*${name}: (\\S+)`, 'm').exec(kubeconfig.toString())?.[1];
  const authority = new X509Certificate(Buffer.from(field('certificate-authority-data') ?? '', 'base64'));
  const ca_hash = `sha256:${digestOfBytes(authority.publicKey.export({ type: 'spki', format: 'der' }))}`;
  return { endpoint: field('server')?.replace('https://', ''), ca_hash, nodes: [...nodes.keys()] };
}
