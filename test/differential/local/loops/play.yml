- hosts: masters
  gather_facts: no
  vars:
    scenario:
      differences:
        - {task: A loop over *, field: msg, why: Slipway words its own errors.}
    packages: [kubelet, kubeadm]
    ports: {api: 6443, etcd: 2379}
    users:
      - {name: ops, keys_: [a, b]}
      - {name: dev, keys_: []}
    one_word: kubectl
  tasks:
    - debug: msg={{ item }}
      with_items: "{{ packages }}"
    - debug: msg={{ item }}
      with_items: ["{{ packages }}", [a, [b]], c]
    - debug: msg={{ item }}
      with_items: "{{ one_word }}"
    - debug: msg={{ item }}
      with_items: packages
    - debug: msg={{ item }}
      with_list: [[a, b], c]
    - debug: msg="{{ item.key }}={{ item.value }}"
      with_dict: "{{ ports }}"
    - debug: msg="{{ item.key }}"
      with_dict: {a: 1}
    - debug: msg="{{ item }}"
      with_items: "{{ ports }}"
    - debug: msg="{{ item }}"
      with_items: "{{ ports.keys() }}"
    - debug: msg="{{ item.0 }}:{{ item[1] }}"
      with_nested: ["{{ groups['workers'] }}", [80, 443]]
    - debug: msg={{ item }}
      with_together: [[a, b], [1]]
    - debug: msg={{ item }}
      with_indexed_items: "{{ packages }}"
    - debug: msg={{ item }}
      with_flattened: [[a, [b]], c]
    - debug: msg={{ item }}
      with_cartesian: [[a], [b, c]]
    - debug: msg="{{ item.0.name }} {{ item.1 }}"
      with_subelements: ["{{ users }}", keys_]
    - debug: msg={{ item }}
      with_sequence: start=1 end={{ groups.workers | length }} format=node%02d
    - debug: msg={{ item }}
      with_sequence: count=2
    - debug: msg={{ item }}
      with_random_choice: [only]
    - debug: msg={{ item }}
      with_lines: printf 'a\nb\n'
    - debug: msg={{ item | basename }}
      with_fileglob: ["*.conf", "files/none/*"]
    - debug: msg={{ item }}
      with_file: [k8s.conf]
    - debug: msg={{ item }}
      with_first_found: ["{{ nothing }}.conf", other.conf, k8s.conf]
    - debug: msg={{ item }}
      with_first_found:
        - files: [Debian.yml, default.yml]
          paths: [vars]
    - debug: msg={{ item }}
      with_first_found:
        - files: [Debian.yml]
          skip: true
    - debug: msg={{ item }}
      with_inventory_hostnames: all:!masters
    - name: An empty loop
      debug: msg=never
      loop: []
      register: empty
    - debug: var=empty
    - name: A loop that is guarded
      debug: msg={{ item }}
      loop: "{{ nothing }}"
      when: nothing is defined
    - name: A loop over what is undefined
      debug: msg={{ item }}
      with_items: "{{ nothing }}"
      ignore_errors: yes
    - name: A loop over a word
      debug: msg={{ item }}
      loop: "{{ one_word }}"
      ignore_errors: yes
    - debug: msg={{ item }}
      loop: "{{ range(1, 3) }}"
    - debug: msg={{ item }}
      loop: "{{ packages | map('upper') }}"
    - debug: msg="{{ index }} {{ package }} {{ ansible_loop.revindex }}"
      loop: "{{ packages }}"
      loop_control: {loop_var: package, index_var: index, extended: true, label: "{{ package }}", pause: 0.01}
    - debug: msg={{ ansible_loop.keys() | sort }}
      loop: [a]
      loop_control: {extended: true, extended_allitems: false}
    - name: Skip some, fail some
      command: test {{ item }} -lt 3
      loop: [1, 2, 3]
      when: item != 2
      register: mixed
      ignore_errors: true
    - debug: msg="{{ item.item }} {{ item is skipped }} {{ item is failed }} {{ item is changed }}"
      with_items: "{{ mixed.results }}"
    - debug: msg="{{ mixed is failed }} {{ mixed is changed }} {{ mixed is skipped }} {{ mixed.keys() | sort }}"
    - name: Skip all
      debug: msg=never
      loop: [1]
      when: false
      register: none_ran
    - debug: var=none_ran
    - name: Gather in a loop
      set_fact:
        gathered: "{{ gathered | default([]) + [item] }}"
      with_items: "{{ packages }}"
    - debug: var=gathered
    - name: Variables of the task see the item
      debug: msg={{ path }}
      vars: {path: "/usr/bin/{{ item }}"}
      loop: "{{ packages }}"
    - debug: var=item
      loop: [a]
    - debug: var={{ item }}
      loop: [one_word, nothing]
