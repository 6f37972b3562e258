- import_playbook: inner.yml
  tags: wanted
- import_playbook: inner.yml
- hosts: m1
  gather_subset: ['!all', '!min']
  vars:
    scenario:
      tags: [wanted, asked]
      skip_tags: unwanted
      differences:
        - {field: include_args.apply, why: Its keywords are for the included tasks to render.}
  roles:
    - {role: plain, tags: [wanted]}
    - {role: plain, other: use}
  tasks:
    - {name: Untagged, debug: {msg: never}}
    - {name: Always, debug: {msg: "{{ ansible_run_tags | sort }} {{ ansible_skip_tags }}"}, tags: always}
    - {name: Always but skipped, debug: {msg: never}, tags: [always, unwanted]}
    - {name: Never but asked, debug: {msg: a}, tags: [never, asked]}
    - {name: With commas, debug: {msg: a}, tags: "other, wanted", changed_when: true, notify: untagged}
    - meta: flush_handlers
    - {import_tasks: tasks.yml, tags: wanted}
    - {include_tasks: tasks.yml, tags: wanted}
    - {include_tasks: tasks.yml}
    - {include_tasks: {file: tasks.yml, apply: {tags: wanted}}, tags: always}
    - {include_role: {name: plain}, tags: wanted}
    - {import_role: {name: plain}, tags: wanted}
    - block:
        - include_tasks: tasks.yml
      tags: wanted
  handlers:
    - {name: untagged, debug: {msg: a}}
- hosts: m1
  tags: other
  gather_subset: ['!all', '!min']
  tasks:
    - {name: Facts of a play with another tag, debug: {msg: a}, tags: wanted}
