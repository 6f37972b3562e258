flannel_version: 0.28.9
calico_version: 3.31.7
pod_network_manifest_url: "{{ upstream_manifests[pod_network] }}"
pod_network_manifest_sha256: ""
pod_network_image_repository: ""
