- hosts: m1
  gather_facts: false
  vars:
    scenario:
      differences:
        - {field: include_args.name, why: Ansible gives the name as it is written.}
        - {task: '*Validating*', field: [argument_errors.*, argument_spec_data], why: 'Slipway words its own errors, and does not repeat the specification.'}
  pre_tasks:
    - debug: msg="{{ runtime_default }} {{ runtime_var }} {{ common_default }}"
    - debug: msg="{{ ansible_play_role_names | unique | sort }} {{ ansible_dependent_role_names | unique | sort }} {{ ansible_role_names | unique | sort }}"
  roles:
    - runtime
    - role: cluster/node
    - common
    - {role: common, word: parameter}
    - {role: common, word: parameter}
    - {role: common, vars: {unused: vars}}
    - {role: common, when: false}
    - {name: common, environment: {A: b}}
    - again
    - again
    - role: "{{ playbook_dir }}/roles/again"
  tasks:
    - debug: msg="{{ word | default('-') }} {{ role_name | default('-') }}"
    - import_role: {name: common}
    - include_role: {name: common}
      vars: {word: included}
    - include_role: {name: runtime}
    - include_role: {name: runtime, tasks_from: other.yml, vars_from: other, defaults_from: other}
    - include_role: name={{ item }}
      loop: [again, common]
    - {include_role: {name: common}, when: false}
- hosts: m1
  gather_facts: false
  tasks:
    - debug: msg="{{ runtime_default | default('-') }} {{ again_default | default('-') }}"
    - include_role: {name: runtime, tasks_from: other}
    - debug: msg="{{ runtime_default | default('-') }}"
    - include_role: {name: runtime, tasks_from: other, public: yes}
    - debug: msg="{{ runtime_default | default('-') }} {{ common_default | default('-') }}"
    - import_role: {name: again}
    - include_role: {name: common, allow_duplicates: false}
    - include_role: {name: common, allow_duplicates: false}
    - include_role: {name: checked}
      vars: {version: "1.30", cni: calico, ports: [1, "2"]}
    - block:
        - include_role: {name: checked}
          vars: {cni: weave, ports: [many]}
      rescue:
        - debug: msg="{{ ansible_failed_result.argument_errors | length }} errors"
    - include_role: {name: checked, rolespec_validate: false}
