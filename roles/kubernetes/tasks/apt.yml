- import_tasks: apt-repository.yml

- name: Install the packages
  apt:
    name: "{{ kubernetes_debs }}"
    state: "{{ kubernetes_package_state }}"
    update_cache: "{{ repository is changed or omit }}"
    allow_change_held_packages: true

- name: Hold their versions
  dpkg_selections: { name: "{{ item }}", selection: hold }
  loop: "{{ kubernetes_tools + ['cri-tools'] }}"
