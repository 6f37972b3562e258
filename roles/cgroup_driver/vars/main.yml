containerd_handlers:
  default_runtime_name: runc
  runtimes: "{{ {'runc': runc_handler} | combine(runtime_handlers if containerd_runtimes else {}) }}"
runc_handler: "{{ {'runtime_type': 'io.containerd.runc.v2', 'options': {'SystemdCgroup': true}} | combine(containerd_base_spec) }}"

containerd_selinux: "{{ {'enable_selinux': true} if enforces_selinux else {} }}"

# One folder: from 2.1, containerd takes a list for one path and passes over the mirrors.
containerd_registry: "{{ {'registry': {'config_path': '/etc/containerd/certs.d'}} if containerd_registry_mirrors else {} }}"

# Version 3 split the CRI plugin in two. Every containerd 2.x reads it; 1.x reads only version 2.
containerd_config_by_major:
  "1":
    version: 2
    debug: { level: "{{ containerd_log_level }}" }
    plugins:
      io.containerd.grpc.v1.cri: >-
        {{ {'sandbox_image': pause_image, 'containerd': containerd_handlers}
        | combine(containerd_registry, containerd_selinux, containerd_cri_config, recursive=true) }}
  "2":
    version: 3
    debug: { level: "{{ containerd_log_level }}" }
    plugins:
      io.containerd.cri.v1.images: "{{ {'pinned_images': {'sandbox': pause_image}} | combine(containerd_registry) }}"
      io.containerd.cri.v1.runtime: >-
        {{ {'containerd': containerd_handlers} | combine(containerd_selinux, containerd_cri_config, recursive=true) }}
