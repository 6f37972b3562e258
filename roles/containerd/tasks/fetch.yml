- name: Fetch the runtime
  content: { name: containerd, src: content.yml, state: fetched }
  register: runtime_content

- name: Look at the runtime's packages
  include_role: { name: runtime_packages, tasks_from: survey }
  when: runtime_packages or this_node.has_runtime_packages

- name: Find whether the runtime is due
  set_fact:
    runtime_is_due: "{{ runtime_content.outdated | length > 0 or runtime_packages != recorded_runtime_packages | default({}) }}"
