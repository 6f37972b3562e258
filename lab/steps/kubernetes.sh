# The Kubernetes programs. This is the long step.
. /go/env
flags='-s -w'
for package in component-base/version client-go/pkg/version; do
  for field in gitVersion=v1.20.2 gitMajor=1 gitMinor=20 gitTreeState=clean; do
    flags+=" -X k8s.io/kubernetes/vendor/k8s.io/$package.$field"
  done
done

# Only the API server needs the generated OpenAPI code, so the others compile meanwhile.
api=$(grep -rl --include='*.go' '^// *+k8s:openapi-gen=' cmd pkg plugin staging | xargs -n1 dirname | sort -u |
  grep -vE 'code-generator|sample-apiserver' | sed 's#^staging/src/#vendor/#; s#^#k8s.io/kubernetes/#' | paste -sd,)
go build -o /tmp/openapi-gen ./vendor/k8s.io/kube-openapi/cmd/openapi-gen
/tmp/openapi-gen -i "$api" -p k8s.io/kubernetes/pkg/generated/openapi \
  -O zz_generated.openapi -h hack/boilerplate/boilerplate.generatego.txt -r /dev/null &
go build -v -ldflags "$flags" -o /mnt/out/ ./cmd/{kubeadm,kubelet,kubectl,kube-proxy,kube-scheduler,kube-controller-manager}
wait $!
go build -v -ldflags "$flags" -o /mnt/out/ ./cmd/kube-apiserver
gcc -Os -static -o /mnt/out/pause build/pause/linux/pause.c
