- hosts: all
  become: true
  gather_facts: false
  vars:
    scenario:
      files: [/etc/apt/sources.list.d, /etc/apt/keyrings]
      differences:
        - task: [Edit sources, Read the sources]
          field: [results.7.item, results.7.repo, stdout, stdout_lines.5]
          why: Slipway masks a password in a URL.
        - task: Install*
          field: [stdout*, stderr*, cache_update_time]
          why: What apt prints, and when it ran, differ from run to run.
        - task: Add a key to a keyring of its own
          field: [before, after, fp, "*id"]
          why: Each lab makes its own key.
        - file: /etc/apt/keyrings/*
          field: [content, exists]
          why: Each lab makes its own key, and gpg leaves a backup.
    site: https://pkgs.k8s.io/core:/stable:/v1.20/deb/
    keyring: /etc/apt/keyrings/kubernetes-apt-keyring.gpg
    key: |
      -----BEGIN PGP PUBLIC KEY BLOCK-----

      mDMEZZIAgBYJKwYBBAHaRw8BAQdApWk9a9KqdoQ0XKlDfqdUe6op0xk9uwDzc032
      K1KuDR+0G1NlY29uZCA8c2Vjb25kQGxhYi5pbnZhbGlkPoiQBBMWCAA4FiEEuAhE
      VZyJHFC8YrYhsZucSZteQnsFAmWSAIACGwMFCwkIBwIGFQoJCAsCBBYCAwECHgEC
      F4AACgkQsZucSZteQnvF6QD/esGo9xQ2tyoSn6ECLniFqgGceY2tcOF6XXuQPdjX
      NnIBANFHgnvGIfZd28moYHWy2jzVBHbrf9sMB2tFwT1alMII
      =tQqM
      -----END PGP PUBLIC KEY BLOCK-----
  tasks:
    - name: Install what Ansible's apt_key calls
      apt: { name: gnupg, update_cache: true }
    - name: Add a key to a keyring of its own
      apt_key: { url: "{{ site }}Release.key", keyring: "{{ keyring }}" }
      loop: [1, 2]
      register: own_keyring
    - name: Add a source
      apt_repository: { repo: "deb [signed-by={{ keyring }}] {{ site }} /", filename: kubernetes }
      loop: [1, 2]
      register: source
    - name: Install from it
      apt: { name: cri-tools=1.20.* }
      loop: [1, 2]
      register: pinned
    - name: Hold
      dpkg_selections: { name: cri-tools, selection: hold }
      loop: [1, 2]
      register: held
    - name: Add a key that apt trusts for every source
      apt_key: { data: "{{ key }}" }
      loop: [1, 2]
      register: trusted
    - name: Remove it
      apt_key: { id: "0x{{ trusted.results[0].short_id | lower }}", state: absent }
      loop: [1, 2]
      register: distrusted
    - name: Write a list by hand
      copy:
        dest: /etc/apt/sources.list.d/own.list
        content: |
          # Ours
          # deb http://10.214.0.1/off bookworm main
          deb http://10.214.0.1/old bookworm main
          deb http://10.214.0.1/kept bookworm main # stays
    - name: Edit sources
      apt_repository: { repo: "{{ item.0 }}", state: "{{ item.1 }}", update_cache: false }
      loop:
        - [deb http://10.214.0.1/off bookworm main, present]
        - [deb  http://10.214.0.1/old   bookworm main, absent]
        - [deb http://10.214.0.1/old bookworm main, absent]
        - [deb http://10.214.0.1/kept bookworm main, present]
        - ["deb [arch=amd64 signed-by=/a.asc] https://download.docker.com/linux/debian bookworm stable", present]
        - ["deb-src https://download.docker.com/linux/debian bookworm stable # source", present]
        - ["deb {{ site }} /", present]
        - ["deb http://me:word@10.214.0.1:81/a-b_c/ ./", present]
        - [deb http://10.214.0.1/gone bookworm main, present]
        - [deb http://10.214.0.1/gone bookworm main, absent]
      register: edited
    - name: Read the sources
      shell: cd /etc/apt/sources.list.d && stat -c '%n %a' * && cat *
      register: lists
    - name: Remove the sources that lead nowhere
      shell: cd /etc/apt/sources.list.d && rm own.list download* pkgs* 10_*
    - name: Add a source that cannot be fetched
      apt_repository: { repo: deb http://10.214.0.1/none bookworm main, update_cache_retries: 1, update_cache_retry_max_delay: 1 }
      register: broken
      ignore_errors: true
    - name: See what is left
      command: ls /etc/apt/sources.list.d
      register: left
