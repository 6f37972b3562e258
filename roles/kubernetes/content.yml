"{{ kubernetes_downloads }}":
  - name: kubeadm
    path: /usr/local/bin/kubeadm
    tag: install
    sha256: "{{ kubeadm_digest }}"
    when: &binaries kubernetes_source == 'binaries'
  - name: kubelet
    path: /usr/local/bin/kubelet
    tag: install
    sha256: "{{ pinned_digests.kubelet[versions.kubernetes][arch] | default(kubernetes_downloads ~ 'kubelet.sha256') }}"
    restart: kubelet
    when: &kubelet kubernetes_source == 'binaries' and 'kubelet' in kubernetes_tools
  - name: kubectl
    path: /usr/local/bin/kubectl
    tag: install
    sha256: "{{ pinned_digests.kubectl[versions.kubernetes][arch] | default(kubernetes_downloads ~ 'kubectl.sha256') }}"
    when: kubernetes_source == 'binaries' and 'kubectl' in kubernetes_tools

"{{ crictl_downloads }}":
  name: "{{ crictl_archive }}"
  path: /usr/local/bin
  tag: tar
  sha256: "{{ pinned_digests.crictl[versions.crictl][arch] | default(crictl_downloads ~ crictl_archive ~ '.sha256') }}"
  when: *binaries

kubelet-unit: { name: kubelet.service, path: /etc/systemd/system, tag: file, restart: kubelet, when: *kubelet }
kubelet-off-ec2:
  name: 20-off-ec2.conf
  path: /etc/systemd/system/kubelet.service.d
  tag: file
  when: kubernetes_minor == '1.20' and 'amazon' not in (ansible_facts.system_vendor ~ ansible_facts.product_version) | lower
crictl-config: { name: crictl.yaml, path: /etc, tag: file }
