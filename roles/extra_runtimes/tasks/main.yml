- when: containerd_runtimes or this_node.has_runtimes
  block:
    - name: Install the runtimes' packages
      package: { name: "{{ handler_packages }}", state: present }
      environment: "{{ proxy_environment }}"
      when: handler_packages | length > 0

    - name: Install the runtimes' content
      content: { name: containerd_runtimes, manifest: "{{ handler_manifest }}" }

    - name: Find the runtimes' programs, and remove earlier ones
      runtime_handlers: { manifest: "{{ handler_manifest }}", oci_config: "{{ containerd_base_spec }}" }
