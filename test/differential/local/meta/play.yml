- hosts: all
  gather_facts: false
  tasks:
    - meta: noop
    - ansible.builtin.meta: reset_connection
    - {name: Ask, debug: {msg: a}, changed_when: true, notify: end}
    - meta: end_host
      when: inventory_hostname == 'w1'
    - {name: Who is left, debug: {var: ansible_play_hosts}}
    - meta: end_play
      when: inventory_hostname == 'w2'
    - {name: Only the first host is asked, debug: {msg: a}}
    - meta: end_play
    - {name: Never, debug: {msg: never}}
  handlers:
    - {name: end, debug: {msg: end}}
- hosts: all
  gather_facts: false
  serial: 2
  tasks:
    - meta: end_batch
      when: inventory_hostname == 'm1'
    - {name: The next batch, debug: {msg: a}}
- hosts: m1
  gather_subset: ['!all', '!min', user]
  gather_timeout: 20
  tasks:
    - set_fact: {kept: 1}
    - set_fact: {cached: 1, cacheable: true}
    - debug: msg="{{ ansible_user_id is defined }} {{ ansible_facts.cached }} {{ ansible_facts.kept is defined }}"
    - meta: clear_facts
    - debug: msg="{{ ansible_user_id is defined }} {{ kept }} {{ cached }} {{ ansible_facts }}"
- hosts: all
  gather_facts: false
  tasks:
    - {name: Fail, fail: {}, when: inventory_hostname == 'w1'}
    - meta: clear_host_errors
    - {name: Not back yet, debug: {msg: a}}
- hosts: all
  gather_facts: false
  tasks:
    - {name: Back, debug: {msg: a}}
    - {add_host: {name: added, groups: late}}
    - {shell: "printf '[late]\\nwritten\\n' >> hosts", run_once: true}
    - meta: refresh_inventory
    - {name: Refreshed, debug: {var: groups.late | sort}}
