- when: containerd_runtimes or this_node.has_runtimes
  block:
    - name: Install the runtimes' packages
      package: { name: "{{ runtime_packages }}", state: present }
      environment: "{{ proxy_environment }}"
      when: runtime_packages | length > 0

    - name: Install the runtimes' content
      content: { name: containerd_runtimes, manifest: "{{ runtime_manifest }}" }

    - name: Find the runtimes' programs, and remove earlier ones
      runtime_handlers: { manifest: "{{ runtime_manifest }}", oci_config: "{{ containerd_base_spec }}" }
