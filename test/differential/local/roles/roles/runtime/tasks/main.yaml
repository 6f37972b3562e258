- name: Runtime
  debug: msg="{{ shared }} {{ lookup('file', 'note') }} {{ lookup('template', 'note.j2') }}"
- include_tasks: sub/deep.yml
