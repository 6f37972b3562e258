- name: Work out containerd's hooks and CPUs
  containerd_tuning:
  register: tuning

# Settings that are taken out also leave this way, so that a run which dies still owes the restart.
- name: Set containerd's hooks and CPUs
  content:
    name: runtime_tuning
    manifest:
      - { name: base-spec.sh.j2, path: /etc/containerd/base-spec.sh, tag: j2t, mode: "0600", restart: containerd }
      - name: tuning.conf.j2
        path: /etc/systemd/system/containerd.service.d/tuning.conf
        tag: j2t
        restart: containerd
