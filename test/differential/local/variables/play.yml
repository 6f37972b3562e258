- name: Ranks of {{ j }}
  hosts: m1
  gather_facts: false
  vars:
    scenario:
      extra_vars: [j=extra, '{"typed": [1]}']
      limit: cluster
      differences:
        - {task: A circle, field: msg, why: Slipway words its own errors.}
    c: play
    d: play
  vars_files:
    - vars/main.yml
    - ["vars/none.yml", "vars/{{ group_names[1] }}.yml"]
  roles:
    - {role: ranks, i: parameter, j: parameter}
    - {role: ranks, vars: {h: entry}}
  tasks:
    - debug: msg="{{ [by_group, level, number, flag, listed, text, typed, ansible_play_name] }}"
    - debug: msg="{{ [hostvars.m1.c, hostvars.m1.h, hostvars.m1.z | default('-'), hostvars.w1.j, hostvars.w1.level] }}"
    - debug: msg="{{ [vars.c, vars['h'], lookup('vars', 'level'), 'c' in vars] }}"
- hosts: all
  gather_facts: false
  vars:
    - first: 1
    - circle: "{{ circle }}"
  environment: {FROM_PLAY: play, BOTH: play}
  module_defaults:
    ansible.builtin.debug: {msg: by default}
    command: {chdir: "{{ playbook_dir }}/out"}
  tasks:
    - debug: msg="{{ lazy }} {{ endpoint }} {{ h | default('-') }} {{ d | default('-') }}"
    - set_fact: {late: late, frozen: "{{ lazy }}"}
    - debug: msg="{{ lazy }} {{ endpoint }} {{ frozen }}"
    - debug: msg="{{ broken | default('undefined') }} {{ broken is defined }}"
    - {name: A circle, debug: {msg: "{{ circle }}"}, ignore_errors: true}
    - debug: msg="{{ groups | dictsort }} {{ group_names }} {{ 'w1' in hostvars }}"
    - debug: msg="{{ groups.cluster | map('extract', hostvars, 'level') | join(',') }} {{ hostvars.w1.group_names }} {{ hostvars.w1.groups.masters }}"
    - debug: msg="{{ [inventory_dir, inventory_file, playbook_dir, ansible_limit, ansible_check_mode, ansible_diff_mode, ansible_verbosity, ansible_play_name] }}"
    - debug: msg="{{ ansible_version.full is version('2.11', '>=') }} {{ ansible_playbook_python is defined }} {{ hostvars['nobody'] is defined }}"
    - debug:
    - block:
        - shell: echo $FROM_PLAY $BOTH $NUMBER $FLAG "$SPACED"
          environment: "{{ more }}"
          vars: {more: {NUMBER: 1, FLAG: true, SPACED: "a  $HOME 'b'"}}
        - command: pwd
        - debug:
      environment: [{BOTH: block}]
      module_defaults:
        debug: {verbosity: 0}
- hosts: localhost
  connection: local
  gather_facts: false
  tasks:
    - debug: msg=limited
