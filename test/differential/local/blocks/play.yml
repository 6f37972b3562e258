- hosts: all
  gather_facts: false
  vars:
    scenario:
      differences:
        - {task: Undefined, field: msg, why: Slipway words its own errors.}
  tasks:
    - name: Outer
      vars: {level: outer}
      block:
        - block:
            - name: Join
              command: sh -c 'echo refused >&2; exit 1'
              when: inventory_hostname == 'w1'
              register: join
            - {name: Joined, debug: {var: level}}
          always:
            - {name: Inner always, debug: {msg: "{{ join is failed }}"}}
      rescue:
        - name: Say why
          debug:
            msg: "{{ ansible_failed_task.name }} {{ ansible_failed_task.action }} {{ ansible_failed_result.stderr }} {{ ansible_failed_result.rc }}"
        - {name: Its arguments, debug: {msg: "{{ ansible_failed_task.args._raw_params }} {{ ansible_failed_task.register }}"}}
        - {name: Still there, debug: {var: ansible_play_hosts}}
      always:
        - {name: Always, debug: {msg: "{{ ansible_failed_task is defined }}"}}
    - block:
        - {name: Set the flag, set_fact: {done: true}}
        - {name: The condition is asked again, debug: {msg: never}}
      when: done is not defined
    - block:
        - {name: Ignored, fail: {msg: ignored}}
        - {name: Changed and ignored, command: /bin/false}
      rescue:
        - {name: No rescue, debug: {msg: never}}
      ignore_errors: true
      when: inventory_hostname == 'm1'
    - block:
        - {name: Undefined, debug: {msg: "{{ nothing }}"}}
      rescue:
        - block:
            - {name: Rescue fails, fail: {msg: again}, when: inventory_hostname == 'w2'}
          always:
            - {name: Clean up, debug: {msg: a}}
      always:
        - {name: Last word, debug: {msg: a}}
    - block: []
    - {name: Who is left, debug: {msg: "{{ ansible_play_hosts }} {{ ansible_play_batch }} {{ ansible_play_hosts_all }}"}}
- hosts: all
  gather_facts: false
  tasks:
    - {name: Who is left, debug: {msg: "{{ ansible_play_hosts }} {{ ansible_play_batch }} {{ ansible_play_hosts_all }}"}}
