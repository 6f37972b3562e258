- name: Install the runtime's debs
  apt:
    name: "{{ runtime_package_specs }}"
    update_cache: "{{ runtime_packages != recorded_runtime_packages and not this_node.is_member or omit }}"
    install_recommends: false
    allow_downgrade: true
    allow_change_held_packages: true
  when: runtime_uses_apt

- name: Hold their versions
  dpkg_selections: { name: "{{ item }}", selection: hold }
  loop: "{{ runtime_packages | list }}"
  when: runtime_uses_apt

- name: Install the runtime's rpms
  dnf: { name: "{{ runtime_package_specs }}", allow_downgrade: true }
  when: not runtime_uses_apt

# Not every package restarts its daemon.
- name: Record the runtime's packages
  content:
    name: containerd
    manifest: [{ name: record.json.j2, path: "{{ runtime_record }}", tag: j2t, restart: containerd }]
