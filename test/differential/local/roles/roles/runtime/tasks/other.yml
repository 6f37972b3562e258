- name: Other
  debug: msg="{{ runtime_default }} {{ runtime_var }}"
