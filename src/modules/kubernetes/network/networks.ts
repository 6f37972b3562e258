export const POD_NETWORKS = ['bridge', 'flannel', 'calico', 'none'] as const;

export type PodNetwork = (typeof POD_NETWORKS)[number];

/** The CNI configs that each puts on a node. */
export const CNI_CONFIGS: Readonly<Record<PodNetwork, readonly string[]>> = {
  bridge: ['10-slipway.conflist', '99-loopback.conf'],
  flannel: ['10-flannel.conflist'],
  calico: ['10-calico.conflist'],
  none: [],
};
