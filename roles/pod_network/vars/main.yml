upstream_manifests:
  flannel: https://github.com/flannel-io/flannel/releases/download/v{{ (flannel_version | string).lstrip('v') }}/kube-flannel.yml
  calico: https://raw.githubusercontent.com/projectcalico/calico/v{{ (calico_version | string).lstrip('v') }}/manifests/calico.yaml

pod_network_manifest: /etc/slipway/pod-network.yml
pod_network_record: /etc/slipway/pod-network

# The last of each list is the file by which preflight knows the network.
pod_network_files:
  bridge:
    - "{{ receipts_dir }}/pod_network"
    - /etc/systemd/system/slipway-routes.service
    - /usr/local/sbin/slipway-routes
    - /etc/cni/net.d/99-loopback.conf
    - /etc/cni/net.d/10-slipway.conflist
  flannel: [/etc/cni/net.d/10-flannel.conflist, "{{ pod_network_record }}"]
  calico: [/etc/cni/net.d/10-calico.conflist, /etc/cni/net.d/calico-kubeconfig, "{{ pod_network_record }}"]
  none: ["{{ pod_network_record }}"]
