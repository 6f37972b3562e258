- hosts: m1
  gather_facts: false
  tasks:
    - {name: Inner, debug: {msg: a}}
