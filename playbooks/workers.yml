# Waits for the control plane, so it can run beside control-plane.yml.
- name: Workers
  hosts: workers:!masters
  become: true
  lock: workers
  gather_facts: false
  tags: [cluster]
  roles: [worker]

# A play of its own, so that it starts when no worker is being prepared any more.
- name: Workers' settings
  hosts: workers:!masters
  become: true
  lock: workers
  gather_facts: false
  tags: [cluster]
  roles: [cluster]
  tasks:
    - name: Apply changed settings
      apply_settings:
        of: worker
        hosts: "{{ running_hosts }}"
        leader: "{{ cluster_layout.leader }}"
        timeout: "{{ cluster_wait_seconds }}"
      run_once: true

- name: Ready
  hosts: masters:workers
  become: true
  gather_facts: false
  tags: [cluster]
  roles: [cluster]
  tasks:
    - name: Tell the cluster each new node's pod subnet
      node_pod_subnet: { name: "{{ this_node.name }}", subnet: "{{ this_node.pod_subnet }}" }
      when: not this_node.is_member

    - name: Labels and taints
      label_nodes:
        nodes: "{{ dict(ansible_play_hosts | zip(ansible_play_hosts | map('extract', cluster_layout.nodes, 'name'))) }}"
        # New nodes have just seen to their own.
        pod_subnets: "{{ members | items2dict(key_name='name', value_name='pod_subnet') }}"
        timeout: "{{ cluster_wait_seconds }}"
      vars: { members: "{{ cluster_layout.nodes.values() | selectattr('is_member') | list }}" }
      delegate_to: "{{ cluster_layout.leader }}"
      run_once: true

    - name: RuntimeClasses
      runtime_classes:
        { hosts: "{{ groups.masters | union(groups.workers | default([])) }}", marked: "{{ marked_hosts }}" }
      vars:
        marked_hosts: "{{ cluster_layout.nodes | dict2items | selectattr('value.has_runtime_classes') | map(attribute='key') | list }}"
        runtimes_in_play: "{{ ansible_play_hosts | map('extract', hostvars) | map(attribute='containerd_runtimes', default={}) | select | list }}"
      delegate_to: "{{ cluster_layout.leader }}"
      run_once: true
      when: containerd_runtimes or runtimes_in_play or marked_hosts

    - name: Set up the pod network
      include_role: { name: pod_network, tasks_from: install }
      when: pod_network != 'bridge'

    - name: Every node is Ready
      wait_for_nodes:
        names: "{{ ansible_play_hosts | map('extract', cluster_layout.nodes, 'name') }}"
        timeout: "{{ cluster_wait_seconds }}"
      delegate_to: "{{ cluster_layout.leader }}"
      run_once: true
      when: not ansible_check_mode and pod_network != 'none'

    - name: Take away a virtual IP that is no longer wanted
      retire_balancer:
        hosts: "{{ cluster_layout.unwanted_balancers | intersect(ansible_play_hosts) }}"
        nodes: "{{ cluster_layout.nodes | list }}"
        unreachable: "{{ cluster_layout.unreachable }}"
      run_once: true
      when: cluster_layout.unwanted_balancers | length > 0
