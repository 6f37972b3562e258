- hosts: m1
  gather_facts: false
  vars:
    file: "{{ playbook_dir }}/out/limits.conf"
  tasks:
    - file: { path: "{{ playbook_dir }}/out", state: directory, mode: "0755" }
    - copy:
        dest: "{{ file }}"
        content: "# limits\n*  soft  nofile 1024\nroot hard nproc unlimited\n"
        mode: "0644"
    - name: Set limits
      community.general.pam_limits: "{{ item | combine({'dest': file}) }}"
      loop:
        - { domain: "*", limit_type: soft, limit_item: nofile, value: "65536" }
        - { domain: "*", limit_type: soft, limit_item: nofile, value: "65536" }
        - { domain: "*", limit_type: soft, limit_item: nofile, value: "100", use_max: true }
        - { domain: root, limit_type: hard, limit_item: nproc, value: "100", use_min: true }
        - { domain: "@ops", limit_type: "-", limit_item: memlock, value: unlimited, comment: for eBPF }
