# The stand-in for crictl, for containerd 2. CRI v1 has the messages of v1alpha2 under another name.
sed -i 's#"/runtime\.v1alpha2\.#"/runtime.v1.#' /go/src/k8s.io/kubernetes/vendor/k8s.io/cri-api/pkg/apis/runtime/v1alpha2/api.pb.go
. /mnt/lab/steps/crictl.sh
