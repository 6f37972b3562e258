- name: Install from pkgs.k8s.io
  include_tasks: apt.yml
  when: kubernetes_source == 'packages'

# kubeadm starts it, once it has something to run.
- name: Start the kubelet at every boot
  systemd: { name: kubelet, enabled: true }
