- name: Show
  debug: msg={{ word | default('nothing') }}
