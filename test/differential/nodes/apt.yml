- hosts: all
  become: true
  gather_facts: false
  vars:
    scenario:
      files: [/usr/sbin/policy-rc.d, /usr/bin/hello]
      differences:
        - task: [Update, Install*, Ask for what*, Purge, Clean]
          field: [stdout*, stderr*, cache_update_time]
          why: What apt prints, and when it ran, differ from run to run.
        - task: [Gather the packages, Show one]
          field: "*origin"
          why: Only apt's lists know a package's origin, and Slipway asks dpkg.
  tasks:
    - name: Update
      apt: { update_cache: true, cache_valid_time: "{{ item }}" }
      loop: [0, 3600]
      register: updated
    - name: Install
      package: { name: [hello], install_recommends: false, force: true, cache_valid_time: 3600, lock_timeout: 30, use: apt }
      loop: [1, 2]
      register: installed
    - name: Ask for what is there already
      apt: { name: "{{ item }}", state: latest, only_upgrade: true, default_release: bookworm, force_apt_get: true }
      loop: [hello, sl]
      register: latest
    - name: Install a service without starting it
      apt: { name: cron, policy_rc_d: 101 }
      register: quiet
    - name: See that it is stopped
      shell: systemctl is-active cron; test ! -e /usr/sbin/policy-rc.d || cat /usr/sbin/policy-rc.d
      register: stopped
    - name: Find a package's URL
      shell: apt-get download --print-uris sl | cut -d"'" -f2
      register: url
      changed_when: false
    - name: Install from a URL
      apt: { deb: "{{ url.stdout }}" }
      loop: [1, 2]
      register: from_url
    - name: Release a package that is not installed
      dpkg_selections: { name: kubelet, selection: install }
      register: released
    - name: Gather the packages
      package_facts:
    - name: Show one
      debug: { var: ansible_facts.packages.hello }
      register: shown
    - name: Purge
      apt: { name: [hello, sl, cron], state: absent, purge: true, autoremove: true }
      loop: [1, 2]
      register: purged
    - name: Ask for a package that does not exist
      apt: { name: no-such-package }
      register: unknown
      ignore_errors: true
    - name: Clean
      apt: { clean: true }
      register: cleaned
