- name: Find the package manager
  setup: { gather_subset: [pkg_mgr] }

- name: Remove the debs
  apt: { name: "{{ reset_packages }}", state: absent, purge: true, allow_change_held_packages: true }
  when: ansible_facts.pkg_mgr == 'apt'

- name: Remove the rpms
  dnf: { name: "{{ reset_packages }}", state: absent, disable_excludes: all }
  when: ansible_facts.pkg_mgr != 'apt'

- name: Remove their repository
  file: { path: "{{ item }}", state: absent }
  loop: [/etc/apt/sources.list.d/kubernetes.list, /etc/apt/keyrings/kubernetes.asc, /etc/yum.repos.d/kubernetes.repo]
