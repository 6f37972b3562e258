- hosts: all
  become: true
  gather_facts: false
  vars:
    scenario:
      files: [/etc/fstab, /etc/hostname, /etc/localtime, /etc/timezone, /etc/cron.d/demo, /etc/cron.d/gone, /srv/mounts]
      differences:
        - task: A time zone
          field: msg
          why: Slipway sets the link itself, and not through timedatectl.
        - file: /etc/timezone
          field: content
          why: Slipway keeps this file in step with /etc/localtime, where timedatectl leaves the old name.
  tasks:
    - name: A table
      copy:
        dest: /etc/fstab
        content: |
          # the disks
          /dev/sdx1   swap  swap  defaults,noauto  0 0
          /swap.img	none	swap	sw,noauto	0	0
          /swap2.img none swap noauto 0 0
          /swap3.img none swap noauto 0 0
    - name: One swap file
      mount: { path: none, src: /swap2.img, fstype: swap, state: absent }
    - name: All swap
      mount: { name: "{{ item }}", fstype: swap, state: absent }
      loop: [swap, none, none]
    - name: A line only
      ansible.posix.mount: { path: /srv/mounts/a b, src: /dev/sdx2, fstype: ext4, opts: ro, boot: false, passno: 2, state: present }
      loop: [1, 2]
    - name: Memory
      mount: { path: /srv/mounts/memory, src: tmpfs, fstype: tmpfs, opts: "size={{ item }}m", state: mounted }
      loop: [1, 1, 2]
    - name: A bind mount
      mount: { path: /srv/mounts/bound, src: /opt, fstype: none, opts: bind, state: mounted }
      loop: [1, 2]
    - name: For now
      mount: { path: /srv/mounts/brief, src: tmpfs, fstype: tmpfs, opts: size=1m, state: ephemeral }
      loop: [1, 2]
    - name: Read only
      mount: { path: /srv/mounts/memory, opts: ro, state: remounted }
    - name: What is mounted
      shell: findmnt -rn -o TARGET,OPTIONS -t tmpfs | grep /srv/; mountpoint /srv/mounts/bound
      changed_when: false
    - name: Take them away
      mount: { path: "/srv/mounts/{{ item.0 }}", state: "{{ item.1 }}" }
      loop: [[brief, unmounted], [brief, unmounted], [bound, absent], [bound, absent], [memory, absent_from_fstab]]
    - name: Packages
      apt: { name: [cron, tzdata], update_cache: true }
      no_log: true
    - name: A time zone
      timezone: { name: Asia/Tokyo }
      loop: [1, 2]
    - name: No such zone
      timezone: { name: Asia/Atlantis }
      ignore_errors: true
    - name: A job
      cron: { name: tidy, minute: "{{ item }}", hour: 2, job: /bin/true }
      loop: [5, 5, 10]
    - name: A job of another user
      cron: { name: start, user: ops, special_time: reboot, job: /bin/true, disabled: true }
    - name: Variables
      cron: { name: "{{ item.0 }}", env: true, value: "{{ item.1 }}", insertafter: "{{ item.2 | default(omit) }}" }
      loop: [[PATH, /bin], [PATH, /bin], [MAILTO, "", PATH]]
    - name: Jobs in files
      cron: { name: report, cron_file: "{{ item.0 }}", user: root, weekday: 1, job: /bin/true, state: "{{ item.1 }}" }
      loop: [[demo, present], [gone, present], [gone, absent], [gone, absent]]
    - name: The tables
      shell: crontab -l; crontab -l -u ops; date +%Z
      changed_when: false
    - name: No SELinux
      ansible.posix.selinux: { state: disabled }
      ignore_errors: true
    - name: Wait
      wait_for_connection:
    - name: A name
      hostname: { name: renamed.example.test }
      loop: [1, 2]
