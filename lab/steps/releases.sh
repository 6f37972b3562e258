# Debian's builds at the upstream projects' release URLs, each with a checksum file in its project's format.
place() { mkdir -p "/mnt/out/$1" && cd "/mnt/out/$1"; }
archive() { tar -I 'gzip -1' -cf "$@"; }
bare_sum() { sha256sum "$1" | cut -c1-64 >"$1.sha256"; }

place github.com/containerd/containerd/releases/download/v1.6.20
file=containerd-1.6.20-linux-amd64.tar.gz
install -D -t /tmp/bin /usr/bin/{containerd,containerd-shim-runc-v2,ctr}
archive $file -C /tmp bin
sha256sum $file >$file.sha256sum

for ref in main v1.6.20; do
  place raw.githubusercontent.com/containerd/containerd/$ref
  sed 's#/usr/bin/containerd#/usr/local/bin/containerd#' /lib/systemd/system/containerd.service >containerd.service
done

place github.com/opencontainers/runc/releases/download/v1.1.5
cp /usr/sbin/runc runc.amd64
sha256sum runc.amd64 >runc.sha256sum

place github.com/containernetworking/plugins/releases/download/v1.1.1
file=cni-plugins-linux-amd64-v1.1.1.tgz
archive $file -C /usr/lib/cni .
sha256sum $file >$file.sha256

place github.com/kubernetes-sigs/cri-tools/releases/download/v1.20.0
file=crictl-v1.20.0-linux-amd64.tar.gz
archive $file -C /mnt/steps/crictl crictl
bare_sum $file

place github.com/etcd-io/etcd/releases/download/v3.4.23
folder=etcd-v3.4.23-linux-amd64
install -D -t /tmp/$folder /usr/bin/{etcd,etcdctl}
archive $folder.tar.gz -C /tmp $folder
sha256sum $folder.tar.gz >SHA256SUMS

for release in v1.20.2=kubernetes v1.20.3=kubernetes/next; do
  place "dl.k8s.io/release/${release%=*}/bin/linux/amd64"
  for file in kubeadm kubelet kubectl; do
    cp "/mnt/steps/${release#*=}/$file" .
    bare_sum $file
  done
done
