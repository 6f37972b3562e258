- name: Prepare to join
  prepare_control_plane: { leader: "{{ cluster_layout.leader }}", timeout: "{{ cluster_wait_seconds }}" }
  throttle: 1

- name: Ask the cluster how to join it
  cluster_info: { endpoint: "{{ cluster_layout.endpoint }}", timeout: "{{ cluster_wait_seconds }}" }
  delegate_to: "{{ cluster_layout.leader }}"
  register: control_plane

# It has to outlast the joins before this one.
- name: Make a short-lived token
  join_token: { description: "Joins {{ this_node.name }}", ttl: "{{ 15 * groups.masters | length }}m" }
  delegate_to: "{{ cluster_layout.leader }}"
  register: join_token

- name: Join as a control plane
  join_control_plane:
    leader: "{{ cluster_layout.leader }}"
    config: "{{ control_plane_join | to_kubernetes_yaml }}"
    ignore_preflight_errors: "{{ kubeadm_ignored }}"
    timeout: "{{ cluster_wait_seconds }}"
  throttle: 1
