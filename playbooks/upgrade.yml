# Brings a running cluster to the versions that the variables name. It does only what is left, so run it again after a stop.
- name: Check and fetch
  hosts: masters:workers
  become: true
  any_errors_fatal: true
  vars:
    preflight_checks:
      [
        architecture,
        cgroup,
        clock,
        identity,
        inventory,
        network,
        reach,
        settings,
        subnets,
        systemd,
        variables,
        versions,
      ]
  roles: [upgrade]

- name: Back up
  hosts: masters
  become: true
  gather_facts: false
  any_errors_fatal: true
  roles: [cluster]
  tasks:
    # A cluster that is half upgraded is no state to go back to.
    - import_role: { name: backup }
      when: upgrade_is_due and not upgrade_layout.is_under_way and upgrade_backup | default(true) | bool

- name: Prepare
  hosts: masters:workers
  become: true
  lock: upgrade
  gather_facts: false
  any_errors_fatal: true
  tasks:
    - include_role: { name: upgrade, tasks_from: prepare }
      when: node_is_due

- name: Upgrade the control planes
  hosts: masters
  serial: 1
  become: true
  lock: upgrade
  gather_facts: false
  any_errors_fatal: true
  tasks: &each_node
    - include_role: { name: upgrade, tasks_from: node }
      when: node_is_due

- name: Upgrade the workers
  hosts: workers:!masters
  serial: "{{ hostvars[groups.masters[0]].upgrade_layout.batch | default(1) }}"
  become: true
  lock: upgrade
  gather_facts: false
  any_errors_fatal: true
  tasks: *each_node

# The settings in the new kubeadm's form, their records, and the admin kubeconfig that kubeadm has renewed.
- import_playbook: control-plane.yml
  # --tags cluster would otherwise give the new version to a cluster that is not upgraded.
  when: upgrade_layout is defined
