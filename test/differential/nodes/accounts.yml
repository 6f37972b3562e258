- hosts: all
  become: true
  gather_facts: false
  vars:
    first: ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIFirst first key
    second: ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAISecond
    hash: $6$salt$IxDD3jeSOb5eB1CX5LBsqZFVkJdido3OUILO5Ifz5iwMuTS4XMS130MTSuDDl3aCI6WouIL9AjRbLCelDCy.g.
    scenario:
      files: [/etc/passwd, /etc/group, /home/kube, /home/web, /srv/shadow-entry, /srv/people]
      differences:
        - task: The shadow entry
          field: [stdout, stdout_lines]
          why: Slipway masks the password's hash in all later output.
  tasks:
    - name: Groups
      group: { name: "{{ item.name }}", gid: "{{ item.gid | default(omit) }}", system: "{{ item.system | default(omit) }}" }
      loop: [{ name: team }, { name: team }, { name: web, system: true }, { name: old, gid: 2000 }, { name: old, gid: 2001 }]
    - name: A user
      user: { name: kube, shell: /bin/bash, groups: "team,sudo", comment: Kube User, password: "{{ hash }}" }
      loop: [1, 2]
    - name: Keys
      authorized_key: { user: kube, key: "{{ first }}\n# a note\n{{ second }}\n" }
      loop: [1, 2]
    - name: A directory by a tilde
      file: { path: ~kube/.kube, state: directory, owner: kube, group: kube }
    - name: A file as the user
      become_user: kube
      file: { path: ~/.kube/cache, state: directory }
      vars: { ansible_pipelining: true }
    - name: A line in a file of the skeleton
      lineinfile: { path: /home/kube/.bashrc, line: alias k=kubectl }
    - name: Options for a key
      authorized_key: { user: kube, key: "{{ first }}", key_options: 'no-pty,from="10.0.0.1,10.0.0.2"', comment: new }
      loop: [1, 2]
    - name: Join and leave groups
      user: { name: kube, groups: "{{ item.0 }}", append: "{{ item.1 }}" }
      loop: [[[adm], true], [[adm], true], [[team, old], false], ["", false], [[team], false]]
    - name: A group that is not there
      user: { name: kube, groups: nowhere }
      ignore_errors: true
    - name: Lock and unlock
      user: { name: kube, password_lock: "{{ item }}" }
      loop: [true, true, false, false]
    - name: Keep the password
      user: { name: kube, password: "*", update_password: on_create }
    - name: Limits
      user: { name: kube, expires: "{{ item }}", password_expire_max: 90 }
      loop: [4102444800, 4102444800, -1, 4102531200]
    - name: The shadow entry
      shell: getent shadow kube | cut -d":" -f1,2,4- | tee /srv/shadow-entry
    - name: A user named as a group
      user: { name: web }
    - name: Only this key
      authorized_key: { user: web, key: "{{ item.0 }}", exclusive: true, state: "{{ item.1 }}" }
      loop: [["{{ first }}", present], ["{{ second }}", present], ["{{ first }}", absent]]
    - name: A system user with no home
      user: { name: etcd, system: true, group: web, create_home: false, home: /srv/people/etcd, shell: /usr/sbin/nologin }
    - name: Its home after all
      user: { name: etcd }
    - name: Move a home
      user: { name: etcd, home: /srv/people/moved, move_home: true, uid: 1500, group: team }
      loop: [1, 2]
    - name: An entry
      getent: { database: passwd, key: kube }
    - name: Its home
      debug: { msg: "{{ getent_passwd.kube[4] }} {{ ansible_facts.getent_passwd.kube[1] }}" }
    - name: No entry
      getent: { database: group, key: nowhere, fail_key: "{{ item }}" }
      loop: [false, true]
      ignore_errors: true
    - name: A user for a while
      user: { name: guest, state: "{{ item }}", remove: true }
      loop: [present, absent, absent]
    - name: Remove a group
      group: { name: old, state: absent }
      loop: [1, 2]
