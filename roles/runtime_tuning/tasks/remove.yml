# After containerd has restarted with a config that names no base spec.
- name: Remove the drop-in for hooks and CPUs
  file: { path: "{{ item }}", state: absent }
  loop:
    - "{{ receipts_dir }}/runtime_tuning"
    - /etc/systemd/system/containerd.service.d/tuning.conf

- name: Reload systemd
  systemd: { daemon_reload: true }

# The script goes last, since preflight knows by it that there is something to remove.
- name: Remove the base spec
  file: { path: "{{ item }}", state: absent }
  loop: [/run/containerd/base-spec.json, /etc/containerd/base-spec.sh]
