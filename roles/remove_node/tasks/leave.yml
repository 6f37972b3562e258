- name: Drain
  drain_leavers: { names: "{{ removal.nodes }}", timeout: "{{ cluster_wait_seconds }}" }
  when: remove_node_drain | bool

# While the member still runs: of two, the other alone could not agree to it.
- name: Leave etcd
  leave_etcd: { id: "{{ item.id }}", name: "{{ item.name }}", timeout: "{{ cluster_wait_seconds }}" }
  delegate_to: "{{ removal.etcd_host }}"
  loop: "{{ removal.members }}"
  loop_control: { label: "{{ item.name }}" }

- name: Delete the Node
  delete_node: { name: "{{ item }}", timeout: "{{ cluster_wait_seconds }}" }
  loop: "{{ removal.nodes }}"

# A reset does this too.
- name: Give up the virtual IP
  leave_balancer:
  delegate_to: "{{ item }}"
  loop: "{{ removal.reachable }}"
  when: not remove_node_reset | bool
