# The Kubernetes programs. This is the long step.
. /go/env

# build VERSION FOLDER PACKAGE...
build() {
  local flags='-s -w' package field
  for package in component-base/version client-go/pkg/version; do
    for field in gitVersion=$1 gitMajor=1 gitMinor=20 gitTreeState=clean; do
      flags+=" -X k8s.io/kubernetes/vendor/k8s.io/$package.$field"
    done
  done
  go build -v -ldflags "$flags" -o "$2/" "${@:3}"
}

# Only the API server needs the generated OpenAPI code, so the others compile meanwhile.
api=$(grep -rl --include='*.go' '^// *+k8s:openapi-gen=' cmd pkg plugin staging | xargs -n1 dirname | sort -u |
  grep -vE 'code-generator|sample-apiserver' | sed 's#^staging/src/#vendor/#; s#^#k8s.io/kubernetes/#' | paste -sd,)
go build -o /tmp/openapi-gen ./vendor/k8s.io/kube-openapi/cmd/openapi-gen
/tmp/openapi-gen -i "$api" -p k8s.io/kubernetes/pkg/generated/openapi \
  -O zz_generated.openapi -h hack/boilerplate/boilerplate.generatego.txt -r /dev/null &
build v1.20.2 /mnt/out ./cmd/{kubeadm,kubelet,kubectl,kube-proxy,kube-scheduler,kube-controller-manager}
wait $!
build v1.20.2 /mnt/out ./cmd/kube-apiserver
# The same code under the next patch number, to upgrade to.
build v1.20.3 /mnt/out/next ./cmd/kube{adm,let,ctl,-proxy,-scheduler,-controller-manager,-apiserver}
gcc -Os -static -o /mnt/out/pause build/pause/linux/pause.c
