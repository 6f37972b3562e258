- import_tasks: survey.yml
  vars: { runtime_packages: {} }

- include_tasks: remove.yml
  vars:
    leaving: "{{ recorded_runtime_packages | list }}"
    purges: true
  when: leaving | length > 0
