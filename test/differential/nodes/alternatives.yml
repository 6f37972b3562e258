- hosts: all
  become: true
  gather_facts: false
  vars:
    scenario:
      files: [/usr/local/bin, /etc/alternatives/pick, /etc/alternatives/too]
      differences:
        - task: Change a group*
          field: msg
          why: Slipway says what it did in its own words.
  tasks:
    - name: Change a group step by step
      community.general.alternatives:
        name: pick
        link: "{{ item.link | default(omit) }}"
        path: "{{ item.path }}"
        priority: "{{ item.priority | default(omit) }}"
        state: "{{ item.state | default(omit) }}"
        subcommands: "{{ item.subcommands | default(omit) }}"
      loop:
        - { path: /usr/bin/true, link: /usr/local/bin/pick }
        - { path: /usr/bin/true, link: /usr/local/bin/pick }
        - { path: /usr/bin/false, state: present, priority: 70 }
        - { path: /usr/bin/false, state: present }
        - { path: /usr/bin/false, state: auto }
        - { path: /usr/bin/false, state: auto }
        - { path: /usr/bin/true, priority: 20, subcommands: [{ name: too, link: /usr/local/bin/too, path: /usr/bin/env }] }
        - { path: /usr/bin/true, priority: 20, subcommands: [{ name: too, link: /usr/local/bin/too, path: /usr/bin/env }] }
        - { path: /usr/bin/false, state: absent }
        - { path: /usr/bin/false, state: absent }
      register: steps
    - name: Select a program that is missing
      community.general.alternatives: { name: pick, path: /usr/bin/missing }
      register: missing
      ignore_errors: true
    - name: Read the group
      command: update-alternatives --query pick
      register: group
