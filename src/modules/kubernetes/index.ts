import { backupModules } from './backup/index.ts';
import { certificateExpiry, renewCertificates } from './certificates/modules.ts';
import { clusterInfo } from './cluster-info.ts';
import { confirm } from './confirm.ts';
import { containerLabels } from './container-labels.ts';
import { containerdCheck } from './containerd-check.ts';
import { etcdCertificates } from './etcd/etcd-certificates.ts';
import { etcdMembersModule } from './etcd/etcd-members.ts';
import { haModules } from './ha/index.ts';
import { joinToken } from './join-token.ts';
import { kubeadm } from './kubeadm.ts';
import { labelNodes } from './labels/label-nodes.ts';
import { podNetwork } from './network/pod-network.ts';
import { nodePodSubnet } from './node-pod-subnet.ts';
import { preflight } from './preflight/preflight.ts';
import { removeModules } from './remove/index.ts';
import { resetModules } from './reset/index.ts';
import { serviceConfig } from './service-config.ts';
import { servicesOff } from './services-off.ts';
import { applySettings, recordSettings } from './settings/node-settings.ts';
import { smokePods } from './smoke/smoke-pods.ts';
import { smokeTraffic } from './smoke/smoke-traffic.ts';
import { upgradeModules } from './upgrade/modules.ts';
import { waitForNodes } from './wait-for-nodes.ts';

export const kubernetesModules = [
  applySettings,
  ...backupModules,
  certificateExpiry,
  clusterInfo,
  confirm,
  containerdCheck,
  containerLabels,
  etcdCertificates,
  etcdMembersModule,
  ...haModules,
  joinToken,
  kubeadm,
  labelNodes,
  nodePodSubnet,
  podNetwork,
  preflight,
  recordSettings,
  renewCertificates,
  ...removeModules,
  ...resetModules,
  serviceConfig,
  servicesOff,
  smokePods,
  smokeTraffic,
  ...upgradeModules,
  waitForNodes,
];
