- hosts: workers
  gather_facts: false
  tasks:
    - {name: One fails, fail: {}, when: inventory_hostname == 'w1'}
- hosts: w1
  gather_facts: false
  tasks:
    - {name: Nobody is left for it, debug: {msg: never}}
- hosts: all
  gather_facts: false
  serial: 1
  tasks:
    - {name: The others go on, debug: {msg: a}}
- hosts: masters
  gather_facts: false
  tasks:
    - {name: All of a play fail, fail: {}}
- hosts: all
  gather_facts: false
  tasks:
    - {name: After the end, debug: {msg: never}}
