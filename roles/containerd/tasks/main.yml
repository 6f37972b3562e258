- name: Set or remove the proxy
  include_tasks: proxy.yml
  when: uses_proxy or this_node.has_proxy

- name: Start containerd
  systemd: { name: containerd, state: started, enabled: true }
