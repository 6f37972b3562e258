- name: Node
  debug: msg="{{ role_name }} {{ ansible_role_name }} {{ word | default('-') }} {{ ansible_collection_name }}"
  changed_when: true
  notify: "cluster/node : restart"
