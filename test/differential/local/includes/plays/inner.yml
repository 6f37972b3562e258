- hosts: all
  gather_facts: false
  vars: {both: play}
  tasks:
    - debug: msg="{{ from_import }} {{ both }} {{ playbook_dir | basename }}"
