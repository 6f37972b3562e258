---
- hosts: master
  remote_user: root
  gather_facts: "no"
  become: no
  become_user: root
  become_method: sudo
  connection: local
  collections: [community.general]
  vars:
  vars_files:
  pre_tasks:
  roles:
  handlers:
  tasks:
  - name: 1.30
    shell: echo kubeadm join 10.0.0.1:6443 --token abc \
           --discovery-token-ca-cert-hash sha256:1
    register: join_command
    changed_when: False
    tags:
      - 1
      - join
  - name:
    set_fact:
      join_command: "{{ join_command.stdout_lines[0] }}"
  - name: Copy join command to local file
    become: false
    local_action: copy content="{{ join_command }}" dest="./out/join-command" mode=0777
  - local_action: shell echo "{{ join_command }}" > out/echoed
    run_once: True
  - name: Keys twice
    debug:
      msg: first
      msg: second
  - name: Loop keywords with no loop
    debug: msg=a
    loop_control: {label: a}
    delay: 5
  - name: Register each item
    shell: "{{ item }}"
    with_items:
      - echo a > out/a
      - cat out/a
    register: ran
    failed_when: ran.rc != 0
  - debug: msg="{{ ran.results | map(attribute='stdout') | list }}"
  - name: Anchors
    file: &folder
      path: out/anchored
      state: directory
      mode: 755
  - file:
      <<: *folder
      mode: 0700
  - name: Stop on a pipe
    shell: set -o pipefail && false | cat
    args:
      executable: /bin/bash
      chdir: $HOME
    ignore_errors: True
  - debug:
      msg:
        - "{{ groups['kube-cluster'] | length }} nodes"
        - "{{ hostvars[groups['master'][0]]['ansible_host'] }}"
  - debug: var="{{ 'join_command' }}"
  - debug: var=hostvars['k8s-master']['join_command']
  - fail: msg="Stop {{ item }}"
    when: item == 3
    with_items: [1, 2]

- hosts: node, !k8s-node-2
  gather_facts: false
  ignore_errors: yes
  run_once: yes
  tasks:
  - name: Join {{ inventory_hostname }}
    command: "echo {{ hostvars['k8s-master'].join_command }} >> node_joined.txt"
    args:
      creates: node_joined.txt
  - command: /bin/false
  - name: Delegate each item
    shell: echo {{ inventory_hostname }} {{ item }} >> out/labels
    delegate_to: "{{ item }}"
    loop: "{{ groups['kube-cluster'] }}"
  - copy: src=out/join-command dest=out/join.sh

- hosts: localhost
  gather_facts: false
  tasks:
  - debug: msg="{{ ansible_connection }} {{ group_names }} {{ groups.all }} {{ inventory_dir | default('none') }}"

- hosts: k8s-*
  gather_facts: false
  strategy: linear
  serial: 100%
  tasks:
  - name: Once, where the first host is not meant
    debug: msg=a
    run_once: true
    when: inventory_hostname in groups['node']
  - name: Each loops over the rest
    set_fact:
      peers: "{{ peers | default('') }}{{ item }},"
    with_items: "{{ ansible_play_hosts | difference([inventory_hostname]) | sort }}"
  - name: Settings from the item
    command: /bin/{{ item }}
    ignore_errors: "{{ item == 'false' }}"
    loop: ['true', 'false']
    when: inventory_hostname == 'k8s-master'
  - block:
    - name: A list of one
      debug: msg=a
      when:
        - groups['node'] | length > 1
      notify:
