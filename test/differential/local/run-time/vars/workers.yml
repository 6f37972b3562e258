cni: calico
