- hosts: m1
  gather_facts: false
  vars:
    out: "{{ playbook_dir }}/out"
    edits:
      - { section: a, option: x, value: 5 }
      - { section: a, option: x, value: 1 }
      - { section: a, option: new, value: "two words" }
      - { section: a, option: old, value: back }
      - { section: a, option: tight, value: 3 }
      - { section: a, option: tight, value: 3, no_extra_spaces: true }
      - { section: a, option: x, value: "" }
      - { section: b, option: m, values: [2, 7, 8] }
      - { section: b, option: m, value: 2 }
      - { section: b, option: m, value: 9, exclusive: false }
      - { section: b, option: m, value: 1, exclusive: false, state: absent }
      - { section: b, option: m, state: absent }
      - { section: b, option: flag, allow_no_value: true }
      - { section: a, state: absent }
      - { section: c, state: absent }
      - { section: c, option: k, value: v }
      - { option: top, value: 2 }
      - { option: other, value: 2 }
  tasks:
    - file: { path: "{{ out }}", state: directory, mode: "0755" }
    - shell: |
        for n in $(seq 0 {{ edits | length - 1 }}); do
          printf 'top = 1\n\n[a]\nx = 1\nxx = 2\n;old = 1\ntight=3\n\n# about b\n[b]\nm = 1\nm = 2\n' >{{ out }}/$n.ini
        done
        chmod 644 {{ out }}/*
    - name: Edit, each twice
      ini_file:
        path: "{{ out }}/{{ item // 2 }}.ini"
        section: "{{ edit.section | default(omit) }}"
        option: "{{ edit.option | default(omit) }}"
        value: "{{ edit.value | default(omit) }}"
        values: "{{ edit.get('values', omit) }}"
        state: "{{ edit.state | default(omit) }}"
        exclusive: "{{ edit.exclusive | default(omit) }}"
        no_extra_spaces: "{{ edit.no_extra_spaces | default(omit) }}"
        allow_no_value: "{{ edit.allow_no_value | default(omit) }}"
      vars: { edit: "{{ edits[item // 2] }}" }
      loop: "{{ range(2 * edits | length) | list }}"
    - name: A new file
      community.general.ini_file: { dest: "{{ out }}/new.ini", section: s, option: o, value: v, mode: "0600" }
    - name: A file that must be there
      ini_file: { path: "{{ out }}/none.ini", section: s, option: o, value: v, create: false }
      ignore_errors: true
