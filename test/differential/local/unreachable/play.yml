- hosts: all
  gather_facts: false
  vars:
    scenario:
      differences:
        - {task: Items, field: [status, msg], why: 'Ansible 2.14 calls such a loop ok, though it counts it as ignored.'}
  tasks:
    - {name: Ignored, ping: , ignore_unreachable: true, register: reached}
    - debug: msg="{{ reached is unreachable }} {{ reached.unreachable | default(false) }}"
    - {name: Items, ping: , ignore_unreachable: true, loop: [1, 2]}
    - {name: Needs no connection, set_fact: {a: 1}}
    - block:
        - {name: Lost, ping: , ignore_errors: true}
      rescue:
        - {name: No rescue, debug: {msg: never}}
      always:
        - {name: Always, debug: {var: ansible_play_hosts}}
- hosts: all
  gather_facts: false
  tasks:
    - {name: The next play, debug: {var: ansible_play_hosts_all}}
