# Written by Slipway. To change it, set etcd_config.
name: etcd1
data-dir: /var/lib/etcd
initial-cluster-state: existing
initial-advertise-peer-urls: https://198.51.100.31:2380
listen-peer-urls: https://198.51.100.31:2380
advertise-client-urls: https://198.51.100.31:2379
listen-client-urls: https://127.0.0.1:2379,https://198.51.100.31:2379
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
