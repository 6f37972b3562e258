# A small root in which Debian's registry runs on any machine, filled with the images that kubeadm pulls.
kubernetes=/mnt/steps/kubernetes libraries=lib/x86_64-linux-gnu

# furnish ROOT PROGRAM...: copies programs, with the libraries that they link.
furnish() {
  install -D -t "$1/usr/local/bin" "${@:2}"
  { ldd "${@:2}" 2>/dev/null || true; } | sed -n 's#^\t[^/]*\(/[^ ]*\).*#\1#p' | sort -u | xargs -r cp --parents -L -t "$1"
}

# image NAME:TAG PROGRAM...: the first program is the image's command.
image() {
  local ref=oci:${1//[:\/]/_} root=bundle/rootfs name
  rm -rf bundle
  umoci new --image "$ref"
  umoci unpack --image "$ref" bundle
  furnish $root "${@:2}"
  case $1 in
    kube-proxy:*)
      cp -a /usr/$libraries/{xtables,lib{m,xtables,nftnl,mnl,nfnetlink,netfilter_conntrack}.so*} $root/$libraries/
      mkdir -p $root/usr/lib
      ln -s /$libraries $root/usr/lib/
      for name in ip{,6}tables{,-save,-restore}; do ln -s xtables-nft-multi "$root/usr/local/bin/$name"; done
      ;;
    library/busybox:*)
      mkdir $root/{bin,tmp}
      chroot $root /usr/local/bin/busybox --install -s /bin
      ;;
  esac
  umoci repack --image "$ref" bundle
  umoci config --image "$ref" --config.env PATH=/usr/local/bin:/bin --config.cmd "/usr/local/bin/${2##*/}"
  nsenter --net=/tmp/network skopeo copy -q --dest-tls-verify=false "oci:$ref" "docker://127.0.0.1:5000/$1"
}

furnish /mnt/out /usr/bin/docker-registry
cat >config.yml <<'END'
version: 0.1
log: { level: warn }
storage: { filesystem: { rootdirectory: /data } }
http: { addr: ':5000', relativeurls: true }
END

# The registry listens in a network of its own while it is filled.
touch /tmp/network
unshare --net=/tmp/network ip link set lo up
nsenter --net=/tmp/network chroot /mnt/out /usr/local/bin/docker-registry serve /config.yml &
cd /tmp
umoci init --layout oci
for release in v1.20.2=$kubernetes v1.20.3=$kubernetes/next; do
  version=${release%=*} programs=${release#*=}
  for name in kube-apiserver kube-controller-manager kube-scheduler; do image $name:$version $programs/$name; done
  image kube-proxy:$version $programs/kube-proxy /usr/sbin/{xtables-nft-multi,conntrack}
done
image etcd:3.4.13-0 /usr/bin/{etcd,etcdctl}
image pause:3.2 $kubernetes/pause
image coredns:1.7.0 $kubernetes/pause # Debian has no CoreDNS: this satisfies kubeadm's pull, and answers no query.
image library/busybox:latest /bin/busybox
