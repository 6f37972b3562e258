- name: Correct what the snapshot says of the nodes
  restore_nodes:
    nodes: "{{ cluster_layout.nodes }}"
    leader: "{{ cluster_layout.nodes[cluster_layout.leader].name }}"
  delegate_to: "{{ cluster_layout.leader }}"
  run_once: true
  register: restored_nodes

- name: Bring the workers' kubelets to the restored cluster
  restore_kubelet:
    name: "{{ this_node.name }}"
    endpoint: "{{ restore_endpoint }}"
    is_known: "{{ this_node.name in restored_nodes.known }}"
    timeout: "{{ cluster_wait_seconds }}"
  when: this_node.is_member
