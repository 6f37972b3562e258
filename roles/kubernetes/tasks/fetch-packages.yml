- environment: "{{ proxy_environment }}"
  when: ansible_facts.os_family != 'RedHat'
  block:
    - import_tasks: apt-repository.yml

    - name: Update the package lists
      apt: { update_cache: true }

    - name: Download the packages
      command:
        argv: "{{ ['apt-get', '-qy', '--download-only', '--allow-change-held-packages', 'install'] + kubernetes_debs }}"

- environment: "{{ proxy_environment }}"
  when: ansible_facts.os_family == 'RedHat'
  block:
    - import_tasks: dnf-repository.yml

    - name: Download the packages
      command:
        argv: "{{ ['dnf', '-qy', '--refresh', '--setopt=disable_excludes=kubernetes', 'install', '--downloadonly'] + kubernetes_rpms }}"
