etcd_downloads: https://github.com/etcd-io/etcd/releases/download/v{{ versions.etcd }}/

# A node's own kubeadm comes with another phase, which may not have run yet.
etcd_kubeadm: "/usr/local/{{ 'lib/slipway' if group_names | intersect(['masters', 'workers']) else 'bin' }}/kubeadm"

etcd_member_config:
  name: "{{ this_node.name }}"
  data-dir: /var/lib/etcd
  initial-cluster-state: existing
  initial-advertise-peer-urls: https://{{ this_node.address }}:2380
  listen-peer-urls: https://{{ this_node.address }}:2380
  advertise-client-urls: https://{{ this_node.address }}:2379
  listen-client-urls: https://127.0.0.1:2379,https://{{ this_node.address }}:2379
  listen-metrics-urls: http://127.0.0.1:2381
  snapshot-count: 10000
  client-transport-security:
    cert-file: /etc/kubernetes/pki/etcd/server.crt
    key-file: /etc/kubernetes/pki/etcd/server.key
    trusted-ca-file: /etc/kubernetes/pki/etcd/ca.crt
    client-cert-auth: true
  peer-transport-security:
    cert-file: /etc/kubernetes/pki/etcd/peer.crt
    key-file: /etc/kubernetes/pki/etcd/peer.key
    trusted-ca-file: /etc/kubernetes/pki/etcd/ca.crt
    client-cert-auth: true

etcd_configuration: "{{ etcd_member_config | combine(etcd_config) }}"
