# Brings a node to `runtime_packages`, a map from names to versions. If that is empty, the node has the release's binaries.
- import_tasks: survey.yml

- environment: "{{ proxy_environment }}"
  block:
    # A node keeps its runtime until the next one is at hand.
    - include_tasks: fetch.yml
      when: runtime_packages and runtime_packages != recorded_runtime_packages and this_node.is_member

    - include_tasks: remove.yml
      vars:
        leaving: "{{ recorded_runtime_packages | reject('in', runtime_packages) | list }}"
      when: leaving | length > 0

    # First, since a package may have the same paths.
    - name: Remove the release's binaries
      uninstall: { names: [containerd], paths: "{{ runtime_release_paths }}" }
      register: runtime_binaries
      when: runtime_packages | length > 0

    - import_tasks: forget-shims.yml
      when: runtime_binaries is changed or (runtime_packages and not recorded_runtime_packages and this_node.is_member)

    - include_tasks: install.yml
      when: runtime_packages | length > 0

- name: Forget the runtime's packages
  uninstall: { names: [containerd], paths: ["{{ runtime_record }}"] }
  when: not runtime_packages
