- hosts: all
  become: true
  gather_facts: false
  vars:
    scenario:
      files: [/etc/ufw/user.rules, /etc/ufw/user6.rules, /etc/ufw/ufw.conf, /etc/default/ufw]
      differences:
        - field: commands
          why: Slipway lists only the commands that change something.
        - task: Allow routing
          field: [status, changed]
          why: Both rewrite the policy, but Ansible sees no change while the kernel does not forward.
        - field: recap.changed
          why: It counts that task.
  tasks:
    - name: Install ufw
      apt: {name: ufw, update_cache: true}
      no_log: true
    - name: Allow SSH twice
      ufw: {rule: allow, port: 22, proto: tcp}
      loop: [1, 2]
    - name: Allow an application
      community.general.ufw: {rule: limit, name: OpenSSH, src: 192.0.2.0/24, comment: the office}
    - name: Route first
      ufw: {rule: deny, route: true, if_in: eth8, if_out: eth9, to: 198.51.100.1, insert: 0, insert_relative_to: first-ipv4, log: true}
    - name: Enable with a policy, twice
      ufw: {state: enabled, policy: reject}
      loop: [1, 2]
    - name: Allow routing
      ufw: {default: allow, direction: routed}
    - name: Log nothing, twice
      ufw: {logging: "off"}
      loop: [1, 2]
    - name: Delete a rule twice
      ufw: {rule: limit, name: OpenSSH, src: 192.0.2.0/24, delete: true}
      loop: [1, 2]
    - name: Give a bad port
      ufw: {rule: allow, port: 99999}
      ignore_errors: true
    - name: Disable twice
      ufw: state=disabled
      loop: [1, 2]
