# From bare hosts to a Ready cluster. The preparing phases overlap, and each host goes on as soon as it is through them.
- { import_playbook: preflight.yml, id: preflight }
- { import_playbook: system.yml, id: system, after: [preflight] }
- { import_playbook: containerd.yml, id: containerd, after: [preflight] }
- { import_playbook: cgroups.yml, id: cgroups, after: [preflight] }
- { import_playbook: kubernetes.yml, id: kubernetes, after: [preflight] }
- { import_playbook: etcd.yml, id: etcd, after: [preflight] }
- { import_playbook: cluster.yml, after: [etcd, system, containerd, cgroups, kubernetes] }
