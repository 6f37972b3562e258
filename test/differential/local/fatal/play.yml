- hosts: all
  gather_facts: false
  any_errors_fatal: true
  tasks:
    - {name: Ignored, fail: {}, ignore_errors: true, when: inventory_hostname == 'w1'}
    - {name: Not fatal, fail: {}, when: inventory_hostname == 'w2', any_errors_fatal: false}
    - {name: Goes on, debug: {msg: a}}
    - {name: Fatal, fail: {}, when: inventory_hostname == 'w1'}
    - {name: Stops, debug: {msg: never}}
- hosts: all
  gather_facts: false
  tasks:
    - {name: After the end, debug: {msg: never}}
