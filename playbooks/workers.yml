# Waits for the control plane, so it can run beside control-plane.yml.
- name: Workers
  hosts: workers:!masters
  become: true
  lock: workers
  gather_facts: false
  tags: [cluster]
  roles: [worker]

- name: Ready
  hosts: masters:workers
  become: true
  gather_facts: false
  tags: [cluster]
  roles: [cluster]
  tasks:
    - name: Every node is Ready
      wait_for_nodes:
        names: "{{ ansible_play_hosts | map('extract', cluster_layout.nodes, 'name') }}"
        timeout: "{{ cluster_wait_seconds }}"
      delegate_to: "{{ cluster_layout.leader }}"
      run_once: true
      when: not ansible_check_mode
