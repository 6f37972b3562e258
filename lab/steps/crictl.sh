# A stand-in for crictl, built against Kubernetes' vendored CRI client.
. /go/env
install -D -t cmd/crictl /mnt/lab/steps/crictl.go
go build -ldflags '-s -w' -o /mnt/out/ ./cmd/crictl
