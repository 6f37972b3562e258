discovery_file: /etc/kubernetes/discovery.conf

# The cluster's CA comes over SSH, so the join need not wait for the token's signature to be published.
kubeadm_discovery:
  apiVersion: v1
  kind: Config
  clusters:
    - name: ""
      cluster: { server: "{{ control_plane.server }}", certificate-authority-data: "{{ control_plane.ca_data }}" }

kubeadm_join:
  apiVersion: "{{ kubeadm_api }}"
  kind: JoinConfiguration
  discovery:
    file: { kubeConfigPath: "{{ discovery_file }}" }
    tlsBootstrapToken: "{{ join_token.stdout }}"
  nodeRegistration: "{{ node_registration }}"
