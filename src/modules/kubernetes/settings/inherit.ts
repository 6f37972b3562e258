import type { Host } from '../../../host/host.ts';
import { noteApplied, readSettings } from './records.ts';
import { CONTROL_PLANE_STAGES, NODE_STAGE } from './stages.ts';
import type { Target } from './target.ts';

/**
 * Records the settings of a control plane that is about to join. kubeadm gives it what was last uploaded to the cluster,
 * which need not be what the variables say: --limit may have kept this run from applying those.
 */
export async function inheritRecords({ host, wanted }: Target, leader: Host): Promise<void> {
  for (const stage of CONTROL_PLANE_STAGES) {
    const upload = CONTROL_PLANE_STAGES.find(({ part, isShared }) => isShared && part === stage.part);
    const settings = upload ? await readSettings(leader, upload) : wanted(NODE_STAGE.part);
    if (settings) await noteApplied(host, stage, settings, false);
  }
}
