kubeadm-config: { name: kubeadm.yaml.j2, path: /etc/kubernetes/kubeadm.yaml, tag: j2t, mode: "0600" }
