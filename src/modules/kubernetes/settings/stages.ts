import type { RecordedPart } from './rules.ts';
import type { Step } from './steps.ts';

/** One part of the settings, in one place where it takes effect. Each has a record of its own. */
export interface Stage {
  readonly name: string;
  readonly part: RecordedPart;
  /** The steps that belong to it, in the order in which they are taken. */
  readonly steps: readonly Step[];
  /** Taken for any change at all. */
  readonly always?: Step;
  /** It is done once for the cluster, and recorded on each control plane. */
  readonly isShared?: boolean;
  /** Another stage's record shows the same diff. */
  readonly isEcho?: boolean;
}

const controlPlane: Stage = {
  name: 'control-plane',
  part: 'cluster',
  steps: [
    ...(['endpoint-certificate', 'images', 'etcd-server-certificate', 'etcd-peer-certificate', 'etcd'] as const),
    ...(['apiserver', 'apiserver-certificate', 'controller-manager', 'scheduler', 'control-plane-health'] as const),
  ],
  always: 'control-plane-health',
};

export const clusterUpload: Stage = {
  name: 'cluster-upload',
  part: 'cluster',
  steps: ['upload-cluster', 'publish-endpoint', 'kube-proxy', 'coredns'],
  always: 'upload-cluster',
  isShared: true,
  isEcho: true,
};

export const kubeletUpload: Stage = {
  name: 'kubelet-upload',
  part: 'kubelet',
  steps: ['upload-kubelet'],
  isShared: true,
  isEcho: true,
};

const proxy: Stage = { name: 'kube-proxy', part: 'proxy', steps: ['kube-proxy'], isShared: true };
const kubelet: Stage = { name: 'kubelet', part: 'kubelet', steps: ['kubelet'] };
const node: Stage = { name: 'node', part: 'node', steps: ['kubeconfigs', 'kubelet-flags', 'taint'] };

/** Each is taken on all nodes before any other step: the others find the API by the kubeconfigs, on any control plane. */
export const FIRST_STEPS: readonly Step[] = ['endpoint-certificate', 'kubeconfigs'];

/** The static pods come first: they need no API, and may be what mends it. */
export const CONTROL_PLANE_STAGES = [controlPlane, clusterUpload, kubeletUpload, kubelet, node, proxy];
export const WORKER_STAGES = [kubelet, node];
/** Between them, these have every part. */
export const CLUSTER_STAGES = [controlPlane, kubeletUpload, proxy];
export const NODE_STAGE = node;
