- hosts: m1
  gather_facts: false
  vars:
    scenario: {start_at_task: Join*}
  tasks:
    - {name: Before, debug: {msg: never}}
- hosts: workers
  gather_facts: false
  tasks:
    - {name: Always, debug: {msg: never}, tags: always}
    - block:
        - {name: Reset, debug: {msg: never}}
        - {name: Join the cluster, debug: {msg: a}, changed_when: true, notify: label}
      always:
        - {name: Clean up, debug: {msg: a}}
  handlers:
    - {name: label, debug: {msg: a}}
- hosts: m1
  gather_facts: false
  tasks:
    - {name: After, debug: {msg: a}}
