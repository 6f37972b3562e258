# A layer with Go and the Kubernetes source. Debian ships only kubectl, but its source package holds all of 1.20.2, vendored.
apt-get install golang-go gcc libc6-dev dpkg-dev
sed 's/^deb /deb-src /' /etc/apt/sources.list >/etc/apt/sources.list.d/source.list
apt-get update --error-on=any
apt-get source kubernetes
mkdir -p /go/src/k8s.io
mv kubernetes-1.20*/ /go/src/k8s.io/kubernetes

# The vendored copies of these two crash under Go 1.18 and later.
apt-get download golang-github-{modern-go-reflect2,json-iterator-go}-dev
for deb in *.deb; do dpkg-deb -x "$deb" .; done
for name in github.com/{modern-go/reflect2,json-iterator/go}; do
  rm -r "/go/src/k8s.io/kubernetes/vendor/$name"
  mv "usr/share/gocode/src/$name" "/go/src/k8s.io/kubernetes/vendor/$name"
done

# No debug data and less garbage collection: both only make the compiler quicker.
cat >/go/env <<'END'
export GOPATH=/go GOCACHE=/mnt/shared/go GO111MODULE=off CGO_ENABLED=0
export GOFLAGS='-tags=providerless -gcflags=all=-dwarf=false' GOGC=400 GOMEMLIMIT=2GiB
cd /go/src/k8s.io/kubernetes
END
