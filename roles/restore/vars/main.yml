# The host that gets the snapshot. etcd's other members join it.
restore_seed: "{{ etcd_hosts | first if etcd_is_external else cluster_layout.leader }}"
restore_data_dir: "{{ cluster_configuration.etcd.local.dataDir | default('/var/lib/etcd') }}"
restore_endpoint: "{{ cluster_layout.endpoint }}{{ '' if ':' in cluster_layout.endpoint else ':6443' }}"

# From v1beta4, arguments are a list of names and values.
restore_api_arguments: "{{ cluster_configuration.apiServer.extraArgs | default({}) }}"
restore_encryption_config: >-
  {{ (restore_api_arguments if restore_api_arguments is mapping
  else restore_api_arguments | items2dict(key_name='name')).get('encryption-provider-config', '') }}

restore_left_out: "{{ groups.masters | union(etcd_hosts) | difference(ansible_play_hosts) }}"
restore_replaced_hosts: "{{ ansible_play_hosts | difference(running_hosts) }}"
