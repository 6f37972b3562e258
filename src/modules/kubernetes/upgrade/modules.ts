import { str } from '../../../template/python/str.ts';
import { defineModule, type ModuleContext } from '../../module.ts';
import { choice, flag, integer, list, text } from '../../types.ts';
import { wantedSettings } from '../settings/settings.ts';
import type { Target } from '../settings/target.ts';
import { upgradeCheck } from './check.ts';
import { noteBegun } from './progress.ts';
import { drainNode, finishNode, pullImages, upgradeWithKubeadm } from './steps.ts';

const shared = () => ({
  leader: text().describe('The control plane that speaks for the cluster.'),
  timeout: integer().default(600).describe('Seconds for each wait.'),
});

function targetOf({ leader, timeout }: { leader: string; timeout: number }, context: ModuleContext): Target {
  const { host, scope, fleet, warn } = context;
  const name = str(scope.get('inventory_hostname') ?? '');
  return { name, host, wanted: wantedSettings(scope, fleet.scope(leader)), seconds: timeout, warn };
}

const upgradeImages = defineModule({
  name: 'upgrade_images',
  collection: 'slipway',
  summary: 'Pulls the images that a node needs after its upgrade.',
  parameters: () => ({
    images: list(text()).describe('Images, by name.'),
    control_plane: flag().default(false).describe("Also those that the node's kubeadm lists for a control plane."),
    ...shared(),
  }),
  async run({ images, control_plane, ...rest }, context) {
    await pullImages(targetOf(rest, context), images, control_plane);
    return {};
  },
});

const upgradeKubeadm = defineModule({
  name: 'upgrade_kubeadm',
  collection: 'slipway',
  summary: 'Runs `kubeadm upgrade`, and on a control plane waits until that is healthy.',
  parameters: () => ({
    command: choice('apply', 'node').describe('`apply` is for the first control plane.'),
    version: text().describe('The Kubernetes to come to.'),
    skip_phases: list(text()).default([]).describe('What `kubeadm init` left out. Such addons stay out.'),
    ignore_preflight_errors: list(text()).default([]).describe("kubeadm's own checks that may fail."),
    ...shared(),
  }),
  async run({ command, version, skip_phases: skipped, ignore_preflight_errors: ignored, ...rest }, context) {
    await upgradeWithKubeadm(targetOf(rest, context), { command, version, skipped, ignored });
    return {};
  },
});

const upgradeBegin = defineModule({
  name: 'upgrade_begin',
  collection: 'slipway',
  summary: 'Notes on a node that its programs are about to change, and cordons and drains it.',
  parameters: () => ({ drain: flag().default(true).describe('Without this, its pods run on.'), ...shared() }),
  async run({ drain, ...rest }, context) {
    await noteBegun(context.host);
    const batch = [context.scope.get('ansible_play_batch') ?? []].flat().map(str);
    if (drain) await drainNode(targetOf(rest, context), await context.fleet.reach(rest.leader), batch);
    return { changed: drain };
  },
});

const upgradeFinish = defineModule({
  name: 'upgrade_finish',
  collection: 'slipway',
  summary: 'Restarts the kubelet, waits until the node is healthy, and lifts the cordon that `upgrade_begin` set.',
  parameters: () => ({ version: text().describe('What the kubelet must report.'), ...shared() }),
  async run({ version, ...rest }, context) {
    await finishNode(targetOf(rest, context), await context.fleet.reach(rest.leader), version);
    return {};
  },
});

export const upgradeModules = [upgradeBegin, upgradeCheck, upgradeFinish, upgradeImages, upgradeKubeadm];
