- hosts: all
  become: true
  gather_facts: false
  vars:
    scenario:
      files: /srv/work
  tasks:
    - name: Ping
      ping:
    - name: Ping with data
      ansible.builtin.ping: data=hello
    - name: Make a folder
      command: mkdir /srv/work creates=/srv/work
    - name: Make it again
      command: mkdir /srv/work creates=/srv/work
    - name: Write through a pipe
      shell: hostname | tr -d '\n' > name && echo done
      args: {chdir: /srv/work, creates: name, executable: /bin/bash}
    - name: Write it again
      shell: hostname > name
      args: {chdir: /srv/work, creates: name}
    - name: Remove what is not there
      command: rm /srv/work/none removes=/srv/work/none
    - name: Give words and input
      command: {argv: [tee, /srv/work/two words], stdin: "a\nb"}
    - name: Expand variables but no globs
      command: echo $HOME ~ /srv/work/* "a  b"
    - name: Fail
      shell: echo out; echo err >&2; exit 3
      ignore_errors: true
    - name: Run what is not there
      command: no-such-program --version
      ignore_errors: true
    - name: Act as the login user
      command: id -un
      become: false
    - name: Act as another user
      shell: echo $(id -un) $HOME $KUBECONFIG
      become_user: daemon
      environment: {KUBECONFIG: /etc/kubernetes/admin.conf}
