containerd_log_level: info
containerd_cri_config: {}
containerd_config: {}
