# kubeadm comes first: it takes flags out of the kubelet's environment on which the new kubelet would exit.
- when: left_to_do.kubeadm != ''
  block:
    - import_role: { name: kubernetes }
      vars: { kubernetes_tools: [kubeadm] }
      when: "'masters' not in group_names"

    - name: kubeadm upgrade
      upgrade_kubeadm:
        command: "{{ left_to_do.kubeadm }}"
        version: "{{ versions.kubernetes }}"
        skip_phases: "{{ kubeadm_skip_phases }}"
        ignore_preflight_errors: "{{ kubeadm_ignored }}"
        leader: "{{ cluster_layout.leader }}"
        timeout: "{{ cluster_wait_seconds }}"

- name: Drain the node
  upgrade_begin:
    drain: "{{ drains_node }}"
    leader: "{{ cluster_layout.leader }}"
    timeout: "{{ cluster_wait_seconds }}"

- name: Install the runtime and its config
  include_role: { name: "{{ runtime_role }}" }
  loop: "{{ runtime_roles }}"
  loop_control: { loop_var: runtime_role }

- import_role: { name: kubernetes }
  vars: { kubernetes_package_state: latest }

- name: Bring the node back
  upgrade_finish:
    version: "{{ versions.kubernetes }}"
    leader: "{{ cluster_layout.leader }}"
    timeout: "{{ cluster_wait_seconds }}"
