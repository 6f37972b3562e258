- become: true
  block:
    - name: Make the folders
      file:
        path: "{{ item }}"
        state: directory
      loop: >-
        {{ [downloads]
           + entries | rejectattr('value.tag', 'eq', 'install') | map(attribute='value.path') | unique | list
           + entries | selectattr('value.tag', 'eq', 'install') | map(attribute='value.path') | map('dirname') | list }}

    - name: Download
      get_url:
        url: "{{ item.key }}{{ item.value.name }}"
        dest: "{{ downloads }}/{{ item.value.name }}"
      loop: "{{ remote }}"

    - name: Place programs and files
      copy:
        src: "{{ downloads }}/{{ item.value.name }}"
        dest: "{{ item.value.path }}"
        remote_src: true
        mode: "{{ '0755' if item.value.tag == 'install' else '0644' }}"
      loop: "{{ remote | selectattr('value.tag', 'in', ['install', 'file']) | list }}"

    - name: Unpack
      unarchive:
        src: "{{ downloads }}/{{ item.value.name }}"
        dest: "{{ item.value.path }}"
        remote_src: true
      loop: "{{ content | dict2items | selectattr('value.tag', 'equalto', 'tar') | list }}"

    - name: Copy the role's files
      copy:
        src: "{{ item.value.name }}"
        dest: "{{ item.value.path }}/"
      loop: "{{ local | selectattr('value.tag', 'eq', 'file') }}"
      register: copied
      notify: restart

    - name: Run scripts
      shell: "{{ item.value.name }}"
      args:
        chdir: "{{ item.value.path }}"
        creates: "{{ item.value.path }}/{{ item.value.creates }}"
      loop: "{{ content | dict2items | selectattr('value.tag', 'eq', 'shell') | list }}"

    - name: Render the role's templates
      template:
        src: "{{ item.value.name }}.j2"
        dest: "{{ item.value.path }}/{{ item.value.name }}"
      loop: "{{ content | dict2items | selectattr('value.tag', 'eq', 'template') | list }}"
      register: rendered
      notify: restart
