- name: Check the settings in force
  containerd_check: { pause_image: "{{ pause_image }}", required: false }
  when: not ansible_check_mode

# A new node gets this from the KubeletConfiguration that kubeadm hands out.
- name: Keep the kubelet on the systemd driver
  lineinfile: { path: /var/lib/kubelet/config.yaml, regexp: "^cgroupDriver:", line: "cgroupDriver: systemd" }
  when: this_node.is_member
  notify: Restart the kubelet
