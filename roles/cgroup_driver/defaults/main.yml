containerd_log_level: info
containerd_cri_config: {}
containerd_config: {}
containerd_registry_mirrors: {}
