- hosts: m1
  gather_subset: ['!all', '!min', local, env]
  fact_path: "{{ playbook_dir }}/facts"
  vars:
    marked: !unsafe "{{ 6*7 }}"
    indirect: "<{{ said.stdout }}>"
  tasks:
    - {command: cat text, register: said}
    - {slurp: {src: text}, register: slurped}
    - set_fact:
        texts: ["{{ said.stdout }}", "{{ slurped.content | b64decode | trim }}", "{{ ansible_local.site.text }}", "{{ lookup('file', 'text') }}", "{{ lookup('pipe', 'cat text') }}", "{{ marked }}"]
    - debug: var=texts
    - debug: msg="{{ indirect }} {{ hostvars.m1.texts | join }} {{ vars.texts[0] }} {{ lookup('vars', 'indirect') }}"
    - debug: msg={{ item }}
      loop: "{{ texts }}"
      when: "'6*7' in item"
    - debug: msg={{ item }}
      with_items: "{{ texts }}"
    - debug: msg={{ item }}
      with_nested: ["{{ said.stdout_lines }}", [a]]
    - debug: msg={{ item.value }}
      with_dict: {key: "{{ said.stdout }}"}
    - debug: msg="{{ query('list', said.stdout) }} {{ lookup('items', texts[:1]) }} {{ lookup('template', 'text.j2') }}"
    - debug: msg="{{ (said.stdout | to_json | from_json) ~ said.stdout.upper() ~ (said.stdout | regex_replace('7', '8')) }}"
    - name: "Named {{ said.stdout }}"
      shell: echo "$TEXT" '{{ said.stdout }}'
      environment: {TEXT: "{{ said.stdout }}"}
    - copy: content={{ said.stdout }} dest=out/copied
    - template: src=text.j2 dest=out/rendered
    - include_tasks: inner.yml
      vars: {given: "{{ said.stdout }}"}
      loop: "{{ said.stdout_lines }}"
    - assert: {that: "said.stdout | length == 9", success_msg: "{{ said.stdout }}"}
- hosts: w1
  gather_facts: false
  tasks:
    - debug: msg={{ hostvars.m1.said.stdout }}
    - debug: var=hostvars.m1.ansible_local
