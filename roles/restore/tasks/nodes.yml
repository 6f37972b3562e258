- name: Correct what the snapshot says of the nodes
  restore_nodes:
  delegate_to: "{{ cluster_layout.leader }}"
  run_once: true
  register: restored_nodes

- name: Tell the cluster the first control plane's pod subnet
  node_pod_subnet: { name: "{{ this_node.name }}", subnet: "{{ this_node.pod_subnet }}" }
  when: inventory_hostname == cluster_layout.leader

- name: Have the workers that the snapshot lacks join anew
  restore_set_aside:
  when: "'masters' not in group_names and inventory_hostname in restored_nodes.lacking"

- name: Bring the other workers' kubelets to the restored cluster
  restore_kubelet:
    name: "{{ this_node.name }}"
    endpoint: "{{ restore_endpoint }}"
    timeout: "{{ cluster_wait_seconds }}"
  when: "'masters' not in group_names and this_node.is_member"
