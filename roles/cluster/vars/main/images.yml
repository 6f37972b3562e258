# What each kubeadm expects. For a later minor version the last tag is used.
pause_tags:
  "1.20": "3.2"
  "1.21": "3.4.1"
  "1.22": "3.5"
  "1.23": "3.6"
  "1.24": "3.7"
  "1.25": "3.8"
  "1.26": "3.9"
  "1.27": "3.9"
  "1.28": "3.9"
  "1.29": "3.9"
  "1.30": "3.9"
  "1.31": "3.10"
  "1.32": "3.10"
  "1.33": "3.10"
  "1.34": "3.10.1"
  "1.35": "3.10.1"
  "1.36": "3.10.2"
  "1.37": "3.10.2"

# kubeadm moved to registry.k8s.io in 1.25, and in these patches of the three minors before it.
first_on_new_registry: { "1.22": 1.22.17, "1.23": 1.23.15, "1.24": 1.24.9 }
upstream_image_repository: >-
  {{ 'registry.k8s.io' if versions.kubernetes is version(first_on_new_registry[kubernetes_minor] | default('1.25.0'), '>=')
  else 'k8s.gcr.io' }}

# The minor of etcd that each kubeadm expects, by the first minor of Kubernetes that has it.
etcd_releases: [[0, 3.4.37], [22, 3.5.33], [34, 3.6.14], [37, 3.7.0]]
expected_etcd_version: "{{ (etcd_releases | selectattr('0', '<=', kubernetes_minor.split('.') | last | int) | last)[1] }}"
