- name: Check the versions' skew and the cluster's health
  upgrade_check:
    version: "{{ versions.kubernetes }}"
    hosts: "{{ ansible_play_hosts }}"
    batch: "{{ hostvars[(groups.workers | default([]) + groups.masters) | first].upgrade_batch | default(1) }}"
    ignore: "{{ preflight_ignore }}"
  run_once: true

- import_role: { name: containerd, tasks_from: fetch }

- import_role: { name: kubernetes, tasks_from: fetch }
  when: kubernetes_is_due

- name: Find the nodes that have something to upgrade
  set_fact:
    node_is_due: "{{ kubernetes_is_due or runtime_is_due }}"

- name: Find whether any has
  set_fact:
    upgrade_is_due: "{{ ansible_play_hosts | map('extract', hostvars, 'node_is_due') | select | list | length > 0 }}"
  run_once: true
