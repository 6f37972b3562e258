# For an upgrade, which installs kubeadm before the others, and moves cri-tools along.
kubernetes_tools: [kubeadm, kubelet, kubectl]
kubernetes_package_state: present
