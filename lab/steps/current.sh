# Current releases to add to a running lab: files for its mirror, data for its registry, and their versions as variables.
conda=/mnt/steps/conda sid=/tmp/sid/usr/bin libraries=lib/x86_64-linux-gnu
# The lab's own releases and images are made with the same functions.
. <(sed -n '/^\(archive\|bare_sum\)() /p' /mnt/lab/steps/releases.sh)
. <(sed -n '/^\(furnish\|image\)() /,/^}/p' /mnt/lab/steps/registry.sh)
place() { mkdir -p "/mnt/out/mirror/$1" && cd "/mnt/out/mirror/$1"; }

sed -i 's/ bookworm / sid /' /etc/apt/sources.list
apt-get update --error-on=any
cd /tmp
apt-get download containerd etcd-server etcd-client
for deb in *.deb; do dpkg-deb -x "$deb" sid; done
version_of() { dpkg-deb -f /tmp/"$1"_*.deb Version | grep -oP '^(\d+:)?\K\d+\.\d+\.\d+'; }
# No release of crictl has this number, so no digest is pinned for it.
containerd=$(version_of containerd) etcd=$(version_of etcd-server) cni=1.3.0 crictl=1.34.99
printf '%s_version: %s\n' containerd "$containerd" etcd "$etcd" cni_plugins $cni crictl $crictl >/mnt/out/versions.yml

place "github.com/containerd/containerd/releases/download/v$containerd"
file=containerd-$containerd-linux-amd64.tar.gz
install -D -t /tmp/bin $sid/{containerd,containerd-shim-runc-v2,ctr}
archive "$file" -C /tmp bin
sha256sum "$file" >"$file.sha256sum"

place github.com/containernetworking/plugins/releases/download/v$cni
file=cni-plugins-linux-amd64-v$cni.tgz
archive $file -C $conda/cni .
sha256sum $file >$file.sha256

place github.com/kubernetes-sigs/cri-tools/releases/download/v$crictl
file=crictl-v$crictl-linux-amd64.tar.gz
archive $file -C /mnt/steps/crictl-v1 crictl
bare_sum $file

place "github.com/etcd-io/etcd/releases/download/v$etcd"
folder=etcd-v$etcd-linux-amd64
install -D -t "/tmp/$folder" $sid/etcd{,ctl,utl}
archive "$folder.tar.gz" -C /tmp "$folder"
sha256sum "$folder.tar.gz" >SHA256SUMS

for programs in $conda/kubernetes/*; do
  place "dl.k8s.io/release/${programs##*/}/bin/linux/amd64"
  for file in kubeadm kubelet kubectl; do
    cp "$programs/$file" .
    bare_sum $file
  done
done

cd /tmp
touch network
unshare --net=network ip link set lo up
REGISTRY_STORAGE_FILESYSTEM_ROOTDIRECTORY=/mnt/out/registry \
  nsenter --net=network docker-registry serve /mnt/steps/registry/config.yml &
umoci init --layout oci
install /mnt/lab/steps/coredns-start.sh .

# amend NAME:TAG UMOCI_COMMAND ARGUMENT...
amend() {
  local ref=oci:${1//[:\/]/_}
  umoci "$2" --image "$ref" "${@:3}"
  nsenter --net=network skopeo copy -q --dest-tls-verify=false "oci:$ref" "docker://127.0.0.1:5000/$1"
}

for programs in $conda/kubernetes/*; do
  for ref in $("$programs/kubeadm" config images list --kubernetes-version "${programs##*/}" | cut -d/ -f2-); do
    case $ref in
      kube-proxy:*) image "$ref" "$programs/kube-proxy" /usr/sbin/{xtables-nft-multi,conntrack} ;;
      # These need the loader, which ldd does not say; `true` brings it along.
      kube-*) image "$ref" "$programs/${ref%:*}" /bin/true ;;
      pause:*)
        image "$ref" /mnt/steps/kubernetes/pause
        # Before an upgrade, kubeadm runs it with only an argument.
        amend "$ref" config --clear config.cmd --config.entrypoint /usr/local/bin/pause
        ;;
      # kubeadm chooses etcd's flags by the tag, so a tag of another minor version would not start.
      etcd:"${etcd%.*}".*) image "$ref" $sid/etcd{,ctl,utl} ;;
      coredns/*)
        image "$ref" /tmp/coredns-start.sh $conda/coredns /bin/busybox
        # Its pods give only arguments.
        amend "$ref" config --config.entrypoint /usr/local/bin/coredns-start.sh
        ;;
    esac
  done
done
