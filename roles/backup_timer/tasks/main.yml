- name: Back up on a schedule
  backup_timer:
    schedule: "{{ backup_schedule | default('', true) }}"
    folder: "{{ backup_node_dir }}"
    keep: "{{ backup_keep }}"
