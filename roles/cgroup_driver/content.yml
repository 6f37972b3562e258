config: { name: config.toml.j2, path: /etc/containerd/config.toml, tag: j2t, restart: containerd }
