- name: Turn the kubelet off
  services_off: { names: [kubelet] }

- name: Take the backup timer away
  backup_timer: { schedule: "", folder: /, keep: 1 }

- name: Take the pruning timer away
  prune_timer: { schedule: "" }

- name: Remove the pods
  reset_pods:

- name: Remove the cluster's units and configs
  uninstall: { names: "{{ reset_cluster_content }}", downloads: false }

- name: Remove the virtual IP, routes, links and firewall rules
  reset_network: { pod_subnet: "{{ pod_subnet }}" }

- name: Remove the cluster's state
  reset_state:
    paths: "{{ reset_paths + reset_identity }}"
    except: [/var/lib/kubelet/seccomp, /var/lib/kubelet/config.json]
    shared: "{{ reset_shared_folders }}"
    kubeconfig: "{{ kubeconfig_path if kubeconfig_path and ends_cluster else '' }}"
  vars:
    ends_cluster: "{{ groups.masters | default([]) | difference(ansible_play_hosts_all) | length == 0 }}"

- name: Purge
  include_tasks: purge.yml
  when: reset_purge | bool
