# Before containerd's config names the base spec: its CRI plugin does not load without that file.
- name: Set hooks and CPUs
  include_tasks: set.yml
  when: tunes_runtime or this_node.has_tuning
