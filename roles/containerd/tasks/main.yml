- name: Start containerd
  systemd: { name: containerd, state: started, enabled: true }
