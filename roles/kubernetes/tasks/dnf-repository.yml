# The exclusion holds the versions: no other dnf command sees these packages.
- name: Add the repository
  yum_repository:
    name: kubernetes
    description: Kubernetes
    baseurl: "{{ kubernetes_repository }}/rpm/"
    gpgcheck: true
    gpgkey: "{{ kubernetes_repository }}/rpm/repodata/repomd.xml.key"
    exclude: [kubeadm, kubelet, kubectl, cri-tools, kubernetes-cni]
    mode: "0644"
