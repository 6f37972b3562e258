- name: Remove the images
  purge_runtime:
  register: runtime

- name: Remove the packages
  include_tasks: packages.yml
  when: kubernetes_source == 'packages'

- name: Remove the runtime's packages
  include_role: { name: runtime_packages, tasks_from: purge }
  when: not runtime.is_shared

- name: Remove the registries' mirrors
  registry_hosts: { state: absent }
  when: not runtime.is_shared

- name: Remove what the roles installed
  uninstall:
    names: "{{ reset_cluster_content + reset_node_content + ([] if runtime.is_shared else reset_runtime_content) }}"
