uses_proxy: "{{ true if http_proxy or https_proxy else false }}"

# For the `environment` of tasks that reach beyond the cluster. Some tools read only one of the two spellings.
proxy_environment: "{{ proxy_variables if uses_proxy else {} }}"
proxy_variables:
  http_proxy: "{{ http_proxy or '' }}"
  https_proxy: "{{ https_proxy or '' }}"
  no_proxy: "{{ proxy_exemptions | map('trim') | select | unique | join(',') }}"
  HTTP_PROXY: "{{ http_proxy or '' }}"
  HTTPS_PROXY: "{{ https_proxy or '' }}"
  NO_PROXY: "{{ proxy_exemptions | map('trim') | select | unique | join(',') }}"
content_proxy: "{{ proxy_environment }}"

# The nodes are there by their networks, so that the list stays short and a new node restarts no other's containerd.
proxy_exemptions: >-
  {{ ['localhost', '127.0.0.1', '.svc', '.' ~ cluster_domain, pod_subnet, service_subnet] + cluster_layout.networks
  + [control_plane_endpoint.split(':')[0], control_plane_vip | default('', true)]
  + (no_proxy.split(',') if no_proxy is string else no_proxy or []) }}
