# A layer with the packages that the system phase would install.
apt-get install iproute2 iptables conntrack socat ethtool kmod
apt-get clean
