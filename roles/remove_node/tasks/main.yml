- name: Check that the cluster can do without them
  check_removal: { names: "{{ node | default([]) }}" }
  register: removal

- name: Ask first
  confirm:
    job: remove-node
    hosts: "{{ removal.hosts }}"
    loss: They leave the cluster{{ ', and lose their pods and all that they hold of it' if remove_node_reset | bool else '' }}.
  when: not ansible_check_mode

- name: Give each host its part
  group_by: { key: "removal_{{ item.key }}" }
  when: inventory_hostname in item.value
  changed_when: false
  loop: "{{ parts | dict2items }}"
  loop_control: { label: "{{ item.key }}" }
  vars:
    parts:
      leader: ["{{ removal.leader }}"]
      reset: "{{ removal.reachable if remove_node_reset | bool else [] }}"
      staying: "{{ removal.staying }}"
