# docs/variables.md lists every setting.
kubernetes_version: 1.36.4
pod_subnet: 10.244.0.0/16
service_subnet: 10.96.0.0/12
