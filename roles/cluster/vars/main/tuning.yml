# Hooks and CPU lists. A list may be the number 0, so none of these is tested for truth.
tunes_runtime: >-
  {{ [containerd_hooks, containerd_cpus, containerd_exec_cpus] | reject('in', ['', none, [], {}]) | list | length > 0 }}

# For the table of each handler in containerd's config.
containerd_base_spec: "{{ {'base_runtime_spec': '/run/containerd/base-spec.json'} if tunes_runtime else {} }}"

# A flag, since the KubeletConfiguration is one for all nodes.
kubelet_flags: >-
  {{ {} | combine(kubelet_extra_args or {},
  {} if kubelet_reserved_cpus in ['', none, []] else {'reserved-cpus': [kubelet_reserved_cpus] | flatten | join(',')}) }}
