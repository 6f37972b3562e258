- name: Set or remove the registries' mirrors
  registry_hosts:
  when: containerd_registry_mirrors or this_node.has_registries

- name: Leave no trace of hooks and CPUs
  include_role: { name: runtime_tuning, tasks_from: remove }
  when: this_node.has_tuning and not tunes_runtime

- name: Check the settings in force
  containerd_check: { pause_image: "{{ pause_image }}", required: false }
  when: not ansible_check_mode

# A new node gets this from the KubeletConfiguration that kubeadm hands out.
- name: Keep the kubelet on the systemd driver
  service_config:
    service: kubelet
    path: /var/lib/kubelet/config.yaml
    line_start: "cgroupDriver:"
    content: "cgroupDriver: systemd"
    # Until the new kubelet has reported, Ready is its forerunner's word.
    steady: 15
  when: this_node.is_member
