- hosts: all
  become: true
  gather_facts: false
  vars:
    scenario:
      files: [/etc/yum.repos.d]
      differences:
        - task: Ask for a package*
          field: [failures, results]
          why: Slipway gives dnf's own complaint, in msg and stderr.
        - task: Change packages*
          field: [results.9.results, results.10.results]
          why: Ansible lists a package file as installed even when it does nothing.
        - task: Install the tools
          field: [stdout*, stderr*, cache_update_time]
          why: What apt prints, and when it ran, differ from run to run.
    fingerprint: 02F5142D744299FB3C3B462BA00A61BB4B002CB6
    key: |
      -----BEGIN PGP PUBLIC KEY BLOCK-----

      mQENBGWSAIABCADV3am+SzDnS0ZghQ5Dl6trwEg6mAeCUMMRBr2N2pRP84DQKqhn
      1uUSejWiHHBqjmndP23OA5yHnvl/2+wMvN7ClpwucMBJSDmT0aWk3zj5RINrqihW
      Vs+oUfBSfzzzwDf7/sWGbSAN5MzTyrF+1F3PlXYYtuNGd3Vic4e8aAgxFrMqZJL8
      LxY4EeIk1bFuGPny8F8yCXgaAsNjgEaJEGhHbNves3LmkKU4gUhLYMSvlM6hWVt3
      j6EKsCUztuwcTYhiFnSmOcJcbthwSZbGlFgdfMqlEsegS84KAxKpHBkgTZAtqO+B
      y+enkiM5hUAJApoD6wcYXs4EG6A8WLpZW30XABEBAAG0GUZpcnN0IDxmaXJzdEBs
      YWIuaW52YWxpZD6JAU4EEwEKADgCGwMFCwkIBwIGFQoJCAsCBBYCAwECHgECF4AW
      IQQC9RQtdEKZ+zw7RiugCmG7SwAstgUCZlpkgAAKCRCgCmG7SwAstq1FCACaI19+
      J2lX1KPFUmOy0QJy+CAPGeG9LXimZWwKjq3PoB9nuKJfSXkVx/sYJ0uIepMtrSN0
      fxHfIvWzV2xIPyNOhrd2GZ7XJ14o4R4jYszewu+ka5rPSJx5BwQOx4Gh4GyxiDJn
      O4Hi2yZOixBirw2n0gFKqJnLXo5k2Sr+T8/HFu2cbhXpcrmZu1sZZGp+s3lUGoVq
      IcZnJKqCBCTAR7Xs5+iyg/kbrzlmWXZVX15hRQXQK69fT7KYvsrn7lRsWICmHP6C
      hxcDxD0VWGRKZOo+B+drqqxuhOfSOuP2Sc66mV9GUsraRzmmSiScbFkfnUM3+R/W
      cvpCwr+mZ180DL3vuDMEZZNSABYJKwYBBAHaRw8BAQdAkfPiKplU4JzzA8z3WG7W
      VblG0ExCGMslUGiAnex79qOJAa0EGAEKACAWIQQC9RQtdEKZ+zw7RiugCmG7SwAs
      tgUCZZNSAAIbAgCBCRCgCmG7SwAstnYgBBkWCAAdFiEE1BrziKcNhEbuhoFsU3HN
      CT8wFnYFAmWTUgAACgkQU3HNCT8wFnZb1QEA1xJPow+YkiOC2k/UWBbOKtmLdlc1
      knKjkdo+apYlohoBAKNKMr6oB1dgTkmHpg0j8vH8WK+iQJRTo415EfoviKgLCjsH
      /igPz1Lu0CJisYkqBSlP/UUZ/SkMNMN+t7f5f9PJq3z0NjQt8IdgdapIBeTY0xZR
      iFcx4IifTxzu3vLfPIABcW1aBLsTV80Kom1fM6G1iOlL5Z7Pajx4/0MVa9L8F1pD
      wcXHMiLZVr6EF1wi6srGjVds9lktIVtY5AFse2AVE8SghJQCWJVDqwvwsFDO1HHO
      /i6xZcEa8d05yqHz8GE2/0AeY0968TlbQx9I7V8v0lhyIm5wfLweLLxZ/Dfy4uV5
      C4K6dMKCLv6INT3podQ3IX+sOuO7CAaMova0AubNywIggSVaEN6fK/EgdKZsFA1l
      WLOLRn2pl092E12LP2UExz4=
      =Vuqd
      -----END PGP PUBLIC KEY BLOCK-----
  tasks:
    - name: Install the tools
      apt: { name: [dnf, python3-dnf, rpm, createrepo-c], update_cache: true, install_recommends: false }
    - name: Build a repository
      shell: |
        mkdir -p /srv/rpms && cd /srv/rpms
        for each in tiny:1.0 tiny:2.0 other:1.0; do
          printf 'Name: %s\nVersion: %s\nRelease: 1\nSummary: x\nLicense: MIT\nBuildArch: noarch\nProvides: %s-alias\n%%description\n%%files\n' \
            ${each%:*} ${each#*:} ${each%:*} >spec
          rpmbuild --quiet -bb --define '_rpmdir /srv/rpms' --define '_topdir /srv/rpms/top' spec
        done
        createrepo_c --quiet .
    - name: Place a key
      copy: { dest: /srv/key.asc, content: "{{ key }}" }
    - name: Import and remove it
      rpm_key: { key: "{{ item.0 }}", state: "{{ item.1 }}" }
      loop:
        - [/srv/key.asc, present]
        - [/srv/key.asc, present]
        - ["{{ fingerprint[-8:] }}", absent]
        - [/srv/key.asc, absent]
      register: keys
    - name: Import it under another fingerprint
      rpm_key: { key: /srv/key.asc, fingerprint: "{{ fingerprint | reverse }}" }
      register: mismatch
      ignore_errors: true
    - name: Make the directory for repositories
      file: { path: /etc/yum.repos.d, state: directory }
    - name: Add the repository
      yum_repository: { name: tiny, description: Tiny, baseurl: "file:///srv/rpms", gpgcheck: false, exclude: [other, kube*] }
      loop: [1, 2]
      register: added
    - name: Share a file among repositories
      yum_repository:
        name: "{{ item.0 }}"
        state: "{{ item.1 }}"
        file: shared
        description: Docker CE - $basearch
        baseurl: [https://a.invalid/$releasever, https://b.invalid]
        gpgkey: https://a.invalid/one https://a.invalid/two
        enabled: false
        repo_gpgcheck: 1
        priority: 5
        skip_if_unavailable: true
      loop: [[b, present], [c, present], [a, present], [b, present], [c, absent], [c, absent]]
      register: shared
    - name: Read the repositories
      shell: cat /etc/yum.repos.d/*
      register: files
    - name: Change packages step by step
      dnf:
        name: "{{ item.name }}"
        state: "{{ item.state | default('present') }}"
        allow_downgrade: "{{ item.allow_downgrade | default(false) }}"
        disable_excludes: "{{ item.disable_excludes | default(omit) }}"
        disable_gpg_check: true
        releasever: "9"
      loop:
        - { name: tiny-1.0 }
        - { name: "tiny,tiny-alias" }
        - { name: tiny, state: latest }
        - { name: tiny, state: latest }
        - { name: tiny-1.0, allow_downgrade: true }
        - { name: tiny >= 2.0 }
        - { name: other, disable_excludes: tiny }
        - { name: [tiny, missing], state: absent }
        - { name: tiny, state: absent }
        - { name: /srv/rpms/noarch/tiny-1.0-1.noarch.rpm }
        - { name: /srv/rpms/noarch/tiny-1.0-1.noarch.rpm }
      register: steps
    - name: Ask for a package that does not exist
      dnf: { name: missing, releasever: "9" }
      register: unknown
      ignore_errors: true
    - name: List the packages
      shell: rpm -qa | sort
      register: left
