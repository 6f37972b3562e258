- hosts: all
  become: true
  gather_facts: false
  vars:
    scenario:
      files: /srv
      differences:
        - {task: Make a file, field: msg, why: Slipway makes the file with its mode in one step.}
  module_defaults:
    lineinfile: {path: /srv/fstab}
    replace: {path: /srv/fstab}
    blockinfile: {path: /srv/hosts}
  tasks:
    - name: Write a table
      copy:
        dest: /srv/fstab
        content: "UUID=1 / ext4 defaults 0 1\n/swap.img\tnone\tswap\tsw 0 0\n  SystemdCgroup = false\nlast"
    - name: Turn swap off
      replace: {regexp: '^([^#].*?\sswap\s+sw\s+.*)$', replace: '# \1'}
      loop: [first, again]
    - name: Replace between two places
      replace: {regexp: '(?P<digit>\d)', replace: '<\g<digit>>', after: defaults, before: img}
    - name: Keep the indent
      lineinfile: {regexp: '^(\s*)SystemdCgroup = false', line: '\1SystemdCgroup = true', backrefs: yes}
      loop: [first, again]
    - name: Add lines
      lineinfile: line={{ item }}
      loop: [added, added]
    - name: Add at a place
      lineinfile: {line: "{{ item.line }}", insertafter: "{{ item.after | default(omit) }}", insertbefore: "{{ item.before | default(omit) }}"}
      loop: [{line: top, before: BOF}, {line: second, after: ^UUID}, {line: end, after: nowhere}]
    - name: Replace by plain text
      lineinfile: {search_string: "last", line: replaced}
    - name: Remove lines
      lineinfile: {regexp: swap, state: absent}
      loop: [first, again]
    - name: Make a file
      lineinfile: {path: /srv/new/kubelet, line: KUBELET_EXTRA_ARGS=, create: true, mode: "0600"}
    - name: Edit what is not there
      lineinfile: {path: /srv/none, line: a}
      ignore_errors: true
    - name: Replace in what is not there
      replace: {path: /srv/none, regexp: a}
      ignore_errors: true
    - name: Write a block
      blockinfile: {block: "{{ item }}", create: true}
      loop: ["10.0.0.1 a\n10.0.0.2 b\n", "10.0.0.1 a\n10.0.0.2 b\n", 10.0.0.3 c]
    - name: Write another above it
      blockinfile: {block: "127.0.0.1 localhost", marker: "# {mark} local", insertbefore: BOF}
    - name: Remove a block
      blockinfile: {state: absent}
      loop: [first, again]
