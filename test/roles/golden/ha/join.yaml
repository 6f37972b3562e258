apiVersion: kubeadm.k8s.io/v1beta4
controlPlane:
  localAPIEndpoint:
    advertiseAddress: 192.0.2.10
discovery:
  bootstrapToken:
    apiServerEndpoint: 192.0.2.10:6443
    caCertHashes:
    - sha256:HASH
    token: TOKEN
kind: JoinConfiguration
nodeRegistration:
  criSocket: unix:///var/run/containerd/containerd.sock
  kubeletExtraArgs:
  - name: node-ip
    value: 192.0.2.10
  name: cp1
