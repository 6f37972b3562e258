- name: Install or remove the runtime's packages
  include_tasks: packages.yml
  when: runtime_packages or this_node.has_runtime_packages

- name: Set or remove the proxy
  include_tasks: proxy.yml
  when: uses_proxy or this_node.has_proxy

- name: Start containerd
  systemd: { name: containerd, state: started, enabled: true }
