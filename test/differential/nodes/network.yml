- hosts: all
  become: true
  gather_facts: false
  vars:
    url: http://127.0.0.1:8099
    scenario:
      files: [/srv/web]
      differences:
        - task: Ask *
          field: [date, last_modified]
          why: They hold the time.
        - task: Run *
          field: [stdout, stderr, stderr_lines]
          why: Ansible runs these in a terminal, which ends lines with \r\n and has ssh say goodbye.
        - task: Make a temporary directory
          field: path
          why: The name is random.
  tasks:
    - copy: { dest: /srv/web/sub/, src: greet.sh, mode: "0644", directory_mode: "0755" }
    - copy: { dest: /srv/web/a.json, content: '{"a": [1, 2]}', mode: "0644" }
    - command: systemd-run --quiet --unit web python3 -m http.server --bind 127.0.0.1 --directory /srv/web 8099
    - wait_for: { port: 8099, timeout: 30 }
    - wait_for: { port: 22, search_regex: OpenSSH }
    - wait_for: { path: /srv/web/a.json, search_regex: '(?P<first>\d), (\d)' }
    - name: Ask for JSON
      uri: { url: "{{ url }}/a.json", return_content: true }
    - name: Ask and be redirected
      uri: { url: "{{ url }}/sub" }
    - name: Ask for what is not there
      uri: { url: "{{ url }}/none", status_code: [200, 404] }
    - name: Ask for a file
      uri: { url: "{{ url }}/a.json", dest: /srv/web/b.json, mode: "0600" }
    - uri: { url: "{{ url }}/a.json", creates: /srv/web/b.json }
    - command: systemctl stop web
    - wait_for: { port: 8099, state: stopped }
    - name: Make a temporary directory
      tempfile: { state: directory, suffix: .build }
    - name: Run a line
      raw: echo "a b" | tr a c
    - command: mount -t tmpfs -o noexec tmpfs /mnt
    - name: Run a script where nothing may be executed
      script: greet.sh 'two words' chdir=/srv/web creates=/srv/web/greeted
      environment: { TMPDIR: /mnt }
      loop: [1, 2]
    - command: ls -A /mnt
