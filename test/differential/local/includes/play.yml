- import_playbook: plays/inner.yml
  vars: {from_import: given, both: import}
  when: inventory_hostname != 'w2'
- ansible.builtin.import_playbook: "plays/{{ which | default('inner') }}.yml"
  when: false
- hosts: m1,w1
  gather_facts: false
  vars:
    file_: show
    scenario:
      differences:
        - {field: include_args.apply, why: Its keywords are for the included tasks to render.}
        - {field: ansible_facts.count, why: 'It is text in Ansible 2.14, and a number in 2.19.'}
  tasks:
    - import_tasks: tasks/show.yml
      vars: {word: imported}
    - import_tasks: "tasks/{{ file_ }}.yml"
      when: inventory_hostname == 'm1'
    - include_tasks: tasks/show.yml
      vars: {word: included}
      register: included
    - debug: msg={{ included.changed }}
    - include_tasks: {file: "tasks/{{ group_names[0] }}.yml"}
    - include_tasks: tasks/show.yml
      when: inventory_hostname == 'w1'
    - include_tasks: tasks/show.yml
      loop: [a, b, c]
      loop_control: {loop_var: word}
      when: word != 'b'
    - include_tasks: "{{ item }}"
      with_first_found: [tasks/none.yml, tasks/show.yml]
    - include_tasks: tasks/show.yml
      loop: []
    - import_tasks: tasks/empty.yml
    - include_tasks:
        file: tasks/fails.yml
        apply: {ignore_errors: true, vars: {word: applied}}
    - include_tasks: tasks/flag.yml
      when: flag is not defined
    - include_tasks: tasks/count.yml
    - include: tasks/show.yml word=old
    - include: tasks/show.yml
      with_items: [1]
      vars: {word: "old {{ item }}"}
    - set_fact: {word: fact}
    - import_tasks: tasks/show.yml
      vars: {word: loses}
    - include_tasks: tasks/show.yml
      vars: {word: wins}
    - include_tasks: tasks/fails.yml
      ignore_errors: true
      when: inventory_hostname == 'w1'
