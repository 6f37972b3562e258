- import_tasks: dnf-repository.yml

- name: Install the packages
  dnf:
    name: "{{ kubernetes_rpms }}"
    state: "{{ kubernetes_package_state }}"
    disable_excludes: kubernetes
