import { clusterInfo } from './cluster-info.ts';
import { containerdCheck } from './containerd-check.ts';
import { kubeadm } from './kubeadm.ts';
import { preflight } from './preflight/preflight.ts';
import { servicesOff } from './services-off.ts';
import { waitForNodes } from './wait-for-nodes.ts';

export const kubernetesModules = [clusterInfo, containerdCheck, kubeadm, preflight, servicesOff, waitForNodes];
