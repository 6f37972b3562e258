- name: Look for the record of the runtime's packages
  stat: { path: "{{ runtime_record }}", get_checksum: false }
  register: runtime_record_file
  # A reset has no preflight to go by.
  when: this_node.has_runtime_packages | default(true)

- name: Read the record
  slurp: { src: "{{ runtime_record }}" }
  register: runtime_record_text
  when: runtime_record_file.stat.exists | default(false)

- name: Note the packages that it names
  set_fact:
    recorded_runtime_packages: "{{ runtime_record_text.content | b64decode | from_json if runtime_record_text.content is defined else {} }}"

- name: Find the package manager
  setup: { gather_subset: [pkg_mgr] }
  when: ansible_facts.pkg_mgr is not defined and (runtime_packages or recorded_runtime_packages)
