- import_role: { name: runtime_packages }

- name: Put back what the packages took with them
  content: { name: containerd, src: content.yml }
  when: not runtime_packages
