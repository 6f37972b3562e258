- hosts: m1
  gather_facts: false
  vars:
    work: "{{ playbook_dir }}/work"
    scenario:
      differences:
        - task: Pack *
          field: [size, archived, expanded_paths]
          why: The host's own tools compress, and Slipway sorts the members.
  tasks:
    - shell: |
        umask 022; mkdir -p {{ work }}/t/sub/deep {{ work }}/gone; cd {{ work }}
        echo one >t/a.conf; printf 'x\nkey: 1\n' >t/b.yml; : >t/.hidden; seq 999 >t/sub/c.conf; echo d >t/sub/deep/d.txt
        ln -s a.conf t/link; touch -d '3 days ago' t/b.yml; echo g >gone/g; echo lone >lone.txt
    - name: Find one
      find: { paths: "{{ work }}/t", patterns: "*.conf", get_checksum: true }
    - name: Find in no directory
      find: { paths: "{{ work }}/none" }
    - name: Find in many ways
      find:
        paths: "{{ work }}/t"
        recurse: true
        patterns: "{{ item.patterns | default(omit) }}"
        excludes: "{{ item.excludes | default(omit) }}"
        use_regex: "{{ item.use_regex | default(omit) }}"
        file_type: "{{ item.file_type | default(omit) }}"
        hidden: "{{ item.hidden | default(omit) }}"
        depth: "{{ item.depth | default(omit) }}"
        age: "{{ item.age | default(omit) }}"
        size: "{{ item.size | default(omit) }}"
        contains: "{{ item.contains | default(omit) }}"
      loop:
        - { hidden: true }
        - { patterns: "*.yml,*.txt" }
        - { patterns: ['[ac]\.', onf], use_regex: true }
        - { excludes: "*.conf", file_type: any }
        - { file_type: directory }
        - { file_type: link }
        - { depth: 2 }
        - { age: 2d }
        - { age: -1h, size: 1k }
        - { size: -4 }
        - { contains: "key:" }
        - { contains: "ey:" }
      register: found
      no_log: true # Ansible gives files in the order of the directory.
    - debug: { msg: "{{ found.results | map(attribute='files') | map('map', attribute='path') | map('map', 'basename') | map('sort') | list }}" }
    - name: Pack a directory, each twice
      archive: { path: "{{ work }}/t/sub", dest: "{{ work }}/sub.{{ item }}", format: "{{ item }}", mode: "0640" }
      loop: [gz, gz, bz2, bz2, xz, xz, tar, tar, zip, zip]
    - name: Pack a glob
      archive: { path: "{{ work }}/t/*", exclude_path: "{{ work }}/t/b.yml", dest: "{{ work }}/glob.tgz", mode: "0644" }
    - name: Pack with one missing
      archive: { path: ["{{ work }}/t/a.conf", "{{ work }}/t/none"], dest: "{{ work }}/part.tgz", mode: "0644" }
    - name: Pack one file
      archive: { path: "{{ work }}/lone.txt", mode: "0644" }
      loop: [1, 2]
    - name: Pack and remove
      archive: { path: "{{ work }}/gone", dest: "{{ work }}/gone.tgz", remove: true, mode: "0644" }
    - shell: cd {{ work }}; for f in sub.gz sub.tar glob.tgz part.tgz gone.tgz; do tar tf $f | LC_ALL=C sort; done; zcat lone.txt.gz; ls | LC_ALL=C sort
