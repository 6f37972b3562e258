runtime-endpoint: unix:///var/run/containerd/containerd.sock
