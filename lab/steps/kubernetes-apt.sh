# A stand-in for pkgs.k8s.io: a signed flat repository with upstream's package names, paths and dependencies.
. /mnt/lab/steps/sign.sh
repository=$PWD/pkgs.k8s.io/core:/stable:/v1.20/deb
mkdir -p "$repository/amd64" /tmp/packages
cd /tmp/packages

# pack NAME VERSION [DEPENDS]: the folder NAME as a package.
pack() {
  mkdir -p "$1/DEBIAN"
  printf '%s\n' "Package: $1" "Version: $2" 'Architecture: amd64' 'Maintainer: Slipway lab <kubernetes@lab.invalid>' \
    ${3:+"Depends: $3"} "Description: $1, as built for the Slipway lab" >"$1/DEBIAN/control"
  dpkg-deb -Zzstd -z1 --build "$1" "$repository/amd64/$1_$2_amd64.deb"
}

install -D -t cri-tools/usr/bin /mnt/steps/crictl/crictl
install -D -t kubernetes-cni/opt/cni/bin /usr/lib/cni/*
install -D -m 644 -t kubeadm/usr/lib/systemd/system/kubelet.service.d /mnt/lab/steps/10-kubeadm.conf
install -D -m 644 -t kubelet/lib/systemd/system /mnt/lab/steps/kubelet.service
mkdir -p kubelet/{DEBIAN,etc/default,etc/kubernetes/manifests}
echo KUBELET_EXTRA_ARGS= >kubelet/etc/default/kubelet
echo /etc/default/kubelet >kubelet/DEBIAN/conffiles
printf '#!/bin/sh\n[ -n "$2" ] || systemctl preset kubelet.service\n' >kubelet/DEBIAN/postinst
chmod +x kubelet/DEBIAN/postinst

for release in 1.20.2-1.1=kubernetes 1.20.3-1.1=kubernetes/next; do
  version=${release%=*}
  for name in kubeadm kubelet kubectl; do install -D -t $name/usr/bin "/mnt/steps/${release#*=}/$name"; done
  pack kubeadm $version 'kubelet (>= 1.19.0), kubectl (>= 1.19.0), kubernetes-cni (>= 1.1.1), cri-tools (>= 1.20.0)'
  pack kubelet $version \
    'iptables (>= 1.4.21), kubernetes-cni (>= 1.1.1), iproute2, socat, util-linux, mount, ebtables, ethtool, conntrack, libc6'
  pack kubectl $version
done
pack cri-tools 1.20.0-1.1
pack kubernetes-cni 1.1.1-1.1

cd "$repository"
apt-ftparchive packages amd64 >Packages
gzip -k Packages
sign_release kubernetes . Origin=pkgs.k8s.io Architectures=amd64
cp /mnt/steps/keys/kubernetes.asc Release.key
