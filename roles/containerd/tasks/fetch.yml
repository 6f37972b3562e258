- name: Fetch the runtime
  content: { name: containerd, src: content.yml, state: fetched }
  register: runtime_content
