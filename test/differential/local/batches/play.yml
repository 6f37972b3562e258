- hosts: all
  gather_facts: false
  serial: [1, "40%"]
  order: sorted
  tasks:
    - {name: Batch, debug: {msg: "{{ ansible_play_batch }} of {{ ansible_play_hosts }}"}}
    - {name: Once for each batch, debug: {msg: "{{ inventory_hostname }}"}, run_once: true, changed_when: true, notify: end}
  handlers:
    - {name: end, debug: {var: play_hosts}}
- hosts: masters
  gather_facts: false
  order: reverse_inventory
  serial: "{{ size | default(1) }}"
  tasks:
    - {name: In turn, shell: "echo {{ inventory_hostname }} >> out/order"}
- hosts: [masters, "&m1", w1]
  gather_facts: false
  order: reverse_sorted
  tasks:
    - {name: Throttled, shell: "mkdir out/busy && echo {{ inventory_hostname }} >> out/throttled && rmdir out/busy", throttle: 1}
- hosts: "{{ groups['workers'][0] }}:workers[-1]"
  gather_facts: false
  strategy: free
  tasks:
    - {name: Wait for the other, shell: "until test -e out/ahead; do sleep 0.02; done", when: inventory_hostname == 'w1'}
    - {name: Go ahead, shell: touch out/ahead, notify: end}
  handlers:
    - {name: end, debug: {msg: end}}
- hosts: nobody
  tasks:
    - {name: Never, debug: {msg: never}}
- hosts: workers
  gather_facts: false
  max_fail_percentage: 25
  tasks:
    - {name: One in four, fail: {}, when: inventory_hostname == 'w1'}
    - {name: Goes on, debug: {msg: a}}
    - {name: Two in four, fail: {}, when: inventory_hostname == 'w2'}
    - {name: Stops, debug: {msg: never}}
- hosts: masters
  gather_facts: false
  tasks:
    - {name: After the end, debug: {msg: never}}
