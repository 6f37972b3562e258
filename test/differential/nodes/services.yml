- hosts: all
  become: true
  gather_facts: false
  vars:
    scenario:
      files: [/etc/systemd/system/demo.service, /etc/systemd/system/multi-user.target.wants/demo.service, /etc/sysctl.d/k8s.conf]
      differences:
        - {field: [status.*Timestamp*, status.*PID, status.InvocationID, status.Exec*, status.*Usage*, status.*Current, status.MemoryAvailable, status.ControlGroup*], why: They are of the moment and of the node.}
        - {field: [status.Limit*, status.TasksMax], why: They follow from the memory and the limits of the machine under the lab.}
        - {field: [status.After, status.Before, status.Requires, status.Wants], why: systemd lists them in no fixed order.}
  tasks:
    - name: Write a unit
      copy:
        dest: /etc/systemd/system/demo.service
        content: |
          [Service]
          ExecStart=/bin/sleep infinity
          ExecReload=/bin/true
          [Install]
          WantedBy=multi-user.target
    - name: Reload systemd
      systemd: daemon-reload=yes
    - name: Start
      systemd: {name: demo, state: started, enabled: yes}
      loop: [first, again]
    - name: Go through the states
      service: name=demo state={{ item }}
      loop: [reloaded, stopped]
    - name: Start what is not there
      service: name=none state=started
      ignore_errors: true
    - name: List the services
      service_facts:
      no_log: true
    - name: Show one
      debug: var=ansible_facts.services['demo.service']
    - name: Forward packets
      ansible.posix.sysctl: {name: net.ipv4.ip_forward, value: 1, sysctl_file: /etc/sysctl.d/k8s.conf, sysctl_set: yes}
      loop: [first, again]
    - name: Set several numbers
      sysctl: name=net.ipv4.ip_local_port_range value="20000 60000" sysctl_file=/etc/sysctl.d/k8s.conf
    - name: Forget a setting
      sysctl: {name: net.ipv4.ip_forward, state: absent, sysctl_file: /etc/sysctl.d/k8s.conf, reload: no}
    - name: Read them
      command: sysctl -n net.ipv4.ip_forward net.ipv4.ip_local_port_range
      changed_when: false
