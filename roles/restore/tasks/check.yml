- import_tasks: all-here.yml

- name: Check that the backup fits the inventory
  restore_check:
    file: "{{ backup_file }}"
    kubernetes_version: "{{ versions.kubernetes }}"
    pod_subnet: "{{ cluster_configuration.networking.podSubnet }}"
    service_subnet: "{{ cluster_configuration.networking.serviceSubnet }}"
    cluster_domain: "{{ cluster_configuration.networking.dnsDomain }}"
    endpoint: "{{ restore_endpoint }}"
    addresses: "{{ groups.masters | map('extract', cluster_layout.nodes, 'address') }}"
    encryption_config: "{{ restore_encryption_config }}"
  run_once: true
  register: restored

- name: Confirm
  confirm:
    job: restore
    hosts: "{{ restore_replaced_hosts }}"
    loss: The cluster goes back to {{ restored.created }}. Their present keys and etcd data are moved aside.
  when: not ansible_check_mode
