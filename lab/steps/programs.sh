# A layer with Debian's builds of what the lab serves, and the tools that pack them.
apt-get install containerd runc containernetworking-plugins etcd-server etcd-client busybox-static iptables conntrack \
  docker-registry umoci skopeo iproute2 apt-utils gpg gpg-agent
