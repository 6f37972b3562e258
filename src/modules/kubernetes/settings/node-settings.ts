import { defineModule } from '../../module.ts';
import { choice, integer, list, text } from '../../types.ts';
import { isMember } from '../kubeadm.ts';
import { noteApplied, readApplied } from './records.ts';
import { rollOut } from './roll-out.ts';
import { wantedSettings } from './settings.ts';
import { CONTROL_PLANE_STAGES, kubeletUpload, WORKER_STAGES } from './stages.ts';

const STAGES = { control_plane: CONTROL_PLANE_STAGES, worker: WORKER_STAGES, joining: [kubeletUpload] };

export const recordSettings = defineModule({
  name: 'record_settings',
  collection: 'slipway',
  summary: 'Records the settings that `kubeadm init` or `kubeadm join` is about to give a node.',
  parameters: () => ({
    role: choice('control_plane', 'worker').describe('What the node is to be.'),
    leader: text().describe('The control plane whose variables count for the whole cluster.'),
  }),

  async run({ role, leader }, { host, scope, fleet }) {
    // Another run may have brought it into the cluster since this one's preflight.
    if (await isMember(host)) return {};
    const wanted = wantedSettings(scope, fleet.scope(leader));
    for (const stage of STAGES[role]) await noteApplied(host, stage, wanted(stage.part), false);
    return {};
  },
});

export const applySettings = defineModule({
  name: 'apply_settings',
  collection: 'slipway',
  summary:
    'Applies changed kubeadm and kubelet settings to running nodes, one at a time, and stops at the first that fails.',
  parameters: () => ({
    of: choice('control_plane', 'worker', 'joining').describe(
      'Whose settings; `joining` is what a control plane hands to new nodes.',
    ),
    hosts: list(text()).describe('The nodes, in the order in which they are changed.'),
    leader: text().describe('The control plane whose variables count for the whole cluster.'),
    timeout: integer().default(600).describe('Seconds to wait for each component to be healthy.'),
  }),

  async run({ of, hosts, leader, timeout }, { fleet, downloads, warn, progress }) {
    // Preflight warns of a cluster that Slipway did not start.
    if (hosts.length === 0 || !(await readApplied(await fleet.reach(leader), kubeletUpload)).settings) return {};
    const shared = fleet.scope(leader);
    const targets = hosts.map(async (name) => ({
      name,
      host: await fleet.reach(name),
      wanted: wantedSettings(fleet.scope(name), shared),
      seconds: timeout,
      usesBundle: downloads.bundle !== undefined,
      warn,
    }));
    return { changed: await rollOut(STAGES[of], await Promise.all(targets), progress) };
  },
});
