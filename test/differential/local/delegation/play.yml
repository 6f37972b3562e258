- hosts: all
  gather_facts: false
  remote_user: ops
  vars:
    seen: >-
      {{ inventory_hostname }} {{ inventory_hostname_short }} {{ zone | default('-') }}
      host={{ ansible_host | default('-') }} ssh_host={{ ansible_ssh_host | default('-') }}
      user={{ ansible_user | default('-') }} ssh_user={{ ansible_ssh_user | default('-') }}
      port={{ ansible_port | default('-') }} ssh_port={{ ansible_ssh_port | default('-') }}
  tasks:
    - {name: Own, debug: {msg: "{{ seen }}"}}
    - {name: Delegated, debug: {msg: "{{ seen }}"}, delegate_to: "{{ groups.masters[0] }}"}
    - {name: Delegated to a bare host, debug: {msg: "{{ seen }}"}, delegate_to: w2.example.test}
    - {name: Delegated to the controller, debug: {msg: "{{ seen }}"}, delegate_to: localhost}
    - {name: Keywords, debug: {msg: "{{ seen }}"}, remote_user: other, connection: local}
    - {name: Connection, debug: {var: ansible_connection}}
    - name: Through hostvars
      debug:
        msg: "{{ hostvars[item].ansible_host | default('-') }} {{ hostvars[item].ansible_ssh_host | default('-') }} {{ hostvars[item].ansible_user | default('-') }}"
      loop: "{{ groups.all }}"
      run_once: true
    - name: Make the join command
      command: echo kubeadm join {{ inventory_hostname }}
      register: join
      run_once: true
      delegate_to: 127.0.0.1
    - {name: Everyone has it, debug: {var: join.stdout}}
    - {name: Set once, set_fact: {first: "{{ inventory_hostname }}"}, run_once: true}
    - {name: Skipped once, set_fact: {never: 1}, run_once: true, when: inventory_hostname == 'w1', register: once}
    - {name: Ignored once, fail: {}, run_once: true, ignore_errors: true}
    - {name: Everyone has them, debug: {msg: "{{ first }} {{ once is skipped }}"}}
    - {name: Facts stay, set_fact: {mine: "{{ inventory_hostname }}"}, delegate_to: m1}
    - name: Facts go
      set_fact: {given: "to {{ item }}"}
      delegate_to: "{{ item }}"
      delegate_facts: true
      with_items: "{{ groups.workers + ['localhost'] }}"
      when: inventory_hostname == 'm1'
      register: giving
    - debug: msg="{{ mine }} {{ given | default('-') }} {{ hostvars.localhost.given }} {{ giving is defined }}"
    - {name: No delegate, debug: {msg: a}, delegate_to: "{{ nobody | default(omit) }}"}
    - {name: A skipped task needs none, debug: {msg: a}, delegate_to: "{{ nobody }}", when: nobody is defined}
    - block:
        - {name: In a block, debug: {msg: "{{ inventory_hostname }}"}}
      run_once: true
      delegate_to: w1
    - include_tasks: inner.yml
      run_once: true
    - block:
        - {name: Fails once, fail: {}, run_once: true}
      rescue:
        - {name: Rescue, debug: {msg: a}}
    - {name: Fails for all, fail: {}, run_once: true}
    - {name: Never, debug: {msg: never}}
