kubeadm_join:
  apiVersion: "{{ kubeadm_api }}"
  kind: JoinConfiguration
  discovery:
    bootstrapToken:
      apiServerEndpoint: "{{ control_plane.endpoint }}"
      token: "{{ join_token.token }}"
      caCertHashes: ["{{ control_plane.ca_hash }}"]
  nodeRegistration: "{{ node_registration }}"
