- import_role: { name: cluster, tasks_from: before-kubeadm }

- name: Wait for the control plane
  cluster_info:
    endpoint: "{{ cluster_layout.endpoint }}"
    joining: >-
      {{ groups.masters | intersect(hosts_of_other_shards | default([], true))
      | difference([cluster_layout.leader] + cluster_layout.unreachable) }}
    timeout: "{{ cluster_wait_seconds }}"
  delegate_to: "{{ cluster_layout.leader }}"
  run_once: true
  register: control_plane

# The control plane's phase does this too, but may run later, beside this one, or not at all.
- name: Hand out the kubelet's settings
  apply_settings:
    of: joining
    hosts: ["{{ cluster_layout.leader }}"]
    leader: "{{ cluster_layout.leader }}"
    timeout: "{{ cluster_wait_seconds }}"
  run_once: true

- name: Join the cluster
  when: not this_node.is_member or this_node.name not in control_plane.nodes
  block:
    - name: Record the settings
      record_settings: { role: worker, leader: "{{ cluster_layout.leader }}" }
      when: not this_node.is_member

    # One for each worker, so that a slow one does not find the token expired.
    - name: Make a short-lived token
      join_token: { description: "Joins {{ this_node.name }}" }
      delegate_to: "{{ cluster_layout.leader }}"
      throttle: 8
      register: join_token

    - name: kubeadm join
      kubeadm:
        command: join
        unless_member: "{{ not this_node.is_member }}"
        config: "{{ kubeadm_join | to_kubernetes_yaml }}"
        node_name: "{{ this_node.name }}"
        ignore_preflight_errors: "{{ kubeadm_ignored }}"
