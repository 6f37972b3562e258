---
apiVersion: kubeadm.k8s.io/v1beta4
bootstrapTokens:
- ttl: 15m0s
kind: InitConfiguration
localAPIEndpoint:
  advertiseAddress: 192.0.2.10
nodeRegistration:
  criSocket: unix:///var/run/containerd/containerd.sock
  kubeletExtraArgs:
  - name: node-ip
    value: 192.0.2.10
  name: cp1
---
apiServer:
  certSANs: []
apiVersion: kubeadm.k8s.io/v1beta4
clusterName: kubernetes
controlPlaneEndpoint: 192.0.2.10:6443
controllerManager:
  extraArgs:
  - name: allocate-node-cidrs
    value: 'false'
imageRepository: registry.k8s.io
kind: ClusterConfiguration
kubernetesVersion: v1.34.11
networking:
  dnsDomain: cluster.local
  podSubnet: 10.244.0.0/16
  serviceSubnet: 10.96.0.0/12
---
apiVersion: kubelet.config.k8s.io/v1beta1
cgroupDriver: systemd
kind: KubeletConfiguration
---
apiVersion: kubeproxy.config.k8s.io/v1alpha1
kind: KubeProxyConfiguration
mode: iptables
