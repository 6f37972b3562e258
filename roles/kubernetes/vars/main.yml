crictl_downloads: https://github.com/kubernetes-sigs/cri-tools/releases/download/v{{ versions.crictl }}/
crictl_archive: crictl-v{{ versions.crictl }}-linux-{{ arch }}.tar.gz

kubernetes_repository: https://pkgs.k8s.io/core:/stable:/v{{ kubernetes_minor }}
kubernetes_keyring: /etc/apt/keyrings/kubernetes.asc
kubernetes_debs: "{{ kubernetes_tools | map('regex_replace', '$', '=' ~ versions.kubernetes ~ '-*') | list + ['cri-tools'] }}"
kubernetes_rpms: "{{ kubernetes_tools | map('regex_replace', '$', '-' ~ versions.kubernetes) | list + ['cri-tools'] }}"
