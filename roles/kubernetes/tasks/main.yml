- name: Install from pkgs.k8s.io
  include_tasks:
    file: "{{ 'dnf' if ansible_facts.os_family == 'RedHat' else 'apt' }}.yml"
    apply: { environment: "{{ proxy_environment }}" }
  when: kubernetes_source == 'packages'

# kubeadm starts it, once it has something to run.
- name: Start the kubelet at every boot
  systemd: { name: kubelet, enabled: true }
