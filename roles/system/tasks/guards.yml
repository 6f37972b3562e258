- name: Set SELinux's mode
  selinux: { state: "{{ selinux_state }}", policy: "{{ ansible_facts.selinux.type }}" }
  when: ansible_facts.selinux.status == 'enabled'

- name: Keep NetworkManager off the pods' links
  service_config:
    service: NetworkManager
    path: /etc/NetworkManager/conf.d/slipway.conf
    content: "{{ lookup('file', 'network-manager.conf', rstrip=false) }}"
  when: this_node.runs_network_manager and 'NetworkManager' not in system_services_off

- name: Let the cluster through firewalld
  include_tasks: firewalld.yml
  when: this_node.runs_firewalld and 'firewalld' not in system_services_off
