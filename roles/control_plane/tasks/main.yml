- import_role: { name: cluster, tasks_from: before-kubeadm }

- name: Set up the virtual IP
  include_role: { name: load_balancer }
  when: cluster_layout.balancer is not none

- name: Start the cluster
  when: is_leader and not this_node.is_member
  block:
    # Preflight says why. Its check can be ignored in order to prepare hosts, but this cannot.
    - name: Refuse to start a second cluster
      fail: { msg: "A cluster may exist already, so none is started. See `slipway run preflight`." }
      when: not cluster_layout.may_init

    - name: Record the settings
      record_settings: { role: control_plane, leader: "{{ cluster_layout.leader }}" }

    - name: kubeadm init
      kubeadm:
        command: init
        unless_member: true
        config: "{{ lookup('template', 'kubeadm.yaml.j2') }}"
        certificates_dir: "{{ cluster_configuration.certificatesDir | default(omit) }}"
        skip_phases: "{{ kubeadm_skip_phases }}"
        ignore_preflight_errors: "{{ kubeadm_ignored }}"

- name: Apply changed settings
  apply_settings:
    of: control_plane
    hosts: "{{ running_hosts }}"
    leader: "{{ cluster_layout.leader }}"
    timeout: "{{ cluster_wait_seconds }}"
  run_once: true

- name: Join the cluster
  include_tasks: join.yml
  when: not is_leader and not this_node.is_member

- import_tasks: kubeconfig.yml
