# Debian sid's containerd 2. Kubernetes 1.20 cannot use it, but it starts on a node and so can check a version 3 config.
sed -i 's/ bookworm / sid /' /etc/apt/sources.list
apt-get update --error-on=any
cd /tmp
apt-get download containerd
dpkg-deb -x containerd_*.deb .
cp usr/bin/containerd /mnt/out/
