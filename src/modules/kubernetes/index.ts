import { backupModules } from './backup/index.ts';
import { clusterInfo } from './cluster-info.ts';
import { confirm } from './confirm.ts';
import { containerLabels } from './container-labels.ts';
import { containerdCheck } from './containerd-check.ts';
import { joinToken } from './join-token.ts';
import { kubeadm } from './kubeadm.ts';
import { podCidrs } from './network/pod-cidrs.ts';
import { podNetwork } from './network/pod-network.ts';
import { nodePodSubnet } from './node-pod-subnet.ts';
import { preflight } from './preflight/preflight.ts';
import { servicesOff } from './services-off.ts';
import { applySettings, recordSettings } from './settings/node-settings.ts';
import { smokePods } from './smoke/smoke-pods.ts';
import { smokeTraffic } from './smoke/smoke-traffic.ts';
import { waitForNodes } from './wait-for-nodes.ts';

export const kubernetesModules = [
  applySettings,
  ...backupModules,
  clusterInfo,
  confirm,
  containerdCheck,
  containerLabels,
  joinToken,
  kubeadm,
  nodePodSubnet,
  podCidrs,
  podNetwork,
  preflight,
  recordSettings,
  servicesOff,
  smokePods,
  smokeTraffic,
  waitForNodes,
];
