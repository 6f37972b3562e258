import { X509Certificate } from 'node:crypto';
import type { Host } from '../../host/host.ts';
import type { Probe } from '../../host/probe.ts';
import { digestOfBytes } from '../../host/source.ts';
import { kubeletLog } from '../commands/kubelet-log.ts';
import { defineModule, ModuleError } from '../module.ts';
import { NotYet, poll } from '../poll.ts';
import { integer, list, text } from '../types.ts';
import { endpointIn } from './endpoint.ts';
import { isMember } from './kubeadm.ts';
import { clusterNodes } from './kubectl.ts';
import { ADMIN_KUBECONFIG, UNFINISHED } from './paths.ts';
import { readSettings } from './settings/records.ts';
import { clusterUpload } from './settings/stages.ts';

export const clusterInfo = defineModule({
  name: 'cluster_info',
  collection: 'slipway',
  summary:
    "On a control plane, waits until the API answers; gives its `endpoint`, its `ca_hash` and its `nodes`' names.",
  onlyReads: true,
  parameters: () => ({
    timeout: integer().default(600).describe('Seconds to wait.'),
    endpoint: text().optional().describe('Also wait until the cluster has moved to this endpoint.'),
    joining: list(text())
      .default([])
      .describe('Also wait for these control planes, which another run joins. The API may falter meanwhile.'),
  }),

  async run({ timeout, endpoint, joining }, context) {
    const found = await poll(timeout, context, async () => {
      for (const name of joining)
        if (!(await isMember(await context.fleet.reach(name)))) return new NotYet(`${name} to join`);
      return ask(context.host, endpoint);
    });
    if (!(found instanceof NotYet)) return found;
    throw new ModuleError(`Gave up after ${timeout} s of waiting for ${found.waitingFor}`, {
      mend: 'Run `slipway run control-plane` first, or beside this run.',
      log: await kubeletLog(context.host),
    });
  },
});

/** A probe, because a plan doubts that any file is still absent once a tool has run, and only init makes this one. */
const isUnfinished: Probe<boolean> = { script: `[ -e ${UNFINISHED} ]`, parse: ({ code }) => code === 0 };

async function ask(host: Host, wanted: string | undefined) {
  const [kubeconfig, settings] = await Promise.all([host.read(ADMIN_KUBECONFIG), readSettings(host, clusterUpload)]);
  if (!kubeconfig || (await host.look(isUnfinished))) return new NotYet('kubeadm init to finish');
  if (wanted && settings && settings.controlPlaneEndpoint !== wanted) return new NotYet(`the API to move to ${wanted}`);
  const nodes = await host.look(clusterNodes);
  if ('code' in nodes) return new NotYet(`the API to answer (${nodes.stderr.trim().split('\n').at(-1)})`);
  const [, encoded = ''] = /^\s*certificate-authority-data: (\S+)/m.exec(kubeconfig.toString()) ?? [];
  const authority = new X509Certificate(Buffer.from(encoded, 'base64'));
  const ca_hash = `sha256:${digestOfBytes(authority.publicKey.export({ type: 'spki', format: 'der' }))}`;
  return { endpoint: endpointIn(kubeconfig), ca_hash, nodes: [...nodes.keys()] };
}
