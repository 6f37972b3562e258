- name: Gather the facts that labels may use
  setup:
  when: prune_node_labels | length > 0 and inventory_hostname in prune_hosts
  tags: [always]

- name: Check the settings
  check_prune:
    <<: &rules
      namespace: "{{ prune_namespace }}"
      images: "{{ prune_images }}"
      exclude: "{{ prune_exclude }}"
      pause_image: "{{ pause_image }}"
    nodes: "{{ prune_hosts }}"
    labels: "{{ prune_node_labels }}"
    percent: "{{ prune_success_percent }}"
    schedule: &schedule "{{ prune_schedule if prune_schedule and is_pruned else '' }}"
  any_errors_fatal: true
  tags: [always]

# Any other image can be pulled again.
- name: Ask first
  confirm:
    job: prune-images
    hosts: "{{ ansible_play_hosts | intersect(prune_hosts) if asks else [] }}"
    loss: They lose unused images that were imported, which no registry may have.
  vars:
    asks: "{{ prune_imported | bool or ansible_play_hosts | map('extract', hostvars) | map(attribute='prune_imported', default=false) | map('bool') is any }}"
  when: not ansible_check_mode
  tags: [always]

- name: Remove the images
  prune_images:
    <<: *rules
    imported: "{{ prune_imported }}"
  when: is_pruned
  register: pruned
  ignore_errors: true

- name: Prune on a schedule
  prune_timer:
    <<: *rules
    schedule: *schedule
  when: pruned | default({}) is not unreachable
  tags: [timer]

- name: Count the nodes
  prune_outcome:
    results: "{{ dict(ansible_play_hosts_all | zip(ansible_play_hosts_all | map('extract', hostvars, 'pruned'))) }}"
    percent: "{{ prune_success_percent }}"
