- name: Common
  debug: msg="{{ word | default('-') }} {{ shared }} {{ role_path | basename }}"
