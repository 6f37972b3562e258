- hosts: all
  become: true
  gather_facts: false
  vars:
    scenario:
      files: [/etc/firewalld/zones/public.xml, /etc/firewalld/zones/ours.xml, /etc/firewalld/zones/trusted.xml]
      differences:
        - field: msg
          why: Slipway has its own words for what it set.
        - file: /etc/firewalld/zones/public.xml
          field: content
          why: Ansible drops the zone's <forward/> when it rewrites the file; firewall-cmd keeps it.
  tasks:
    - name: Install firewalld
      apt: {name: [firewalld, python3-firewall], update_cache: true, install_recommends: false}
      no_log: true
    - name: Stop it
      service: {name: firewalld, state: stopped}
      changed_when: false
      no_log: true
    - name: Open a port while it is stopped, twice
      firewalld: {port: 6443/tcp, permanent: true, offline: true, state: enabled}
      loop: [1, 2]
    - name: Ask for the running firewall while it is stopped
      firewalld: {port: 80/tcp, permanent: false, state: enabled}
      ignore_errors: true
    - name: Start it
      service: {name: firewalld, state: started}
      no_log: true
    - name: Open a range now and for good, twice
      ansible.posix.firewalld: {port: 2379-2380/tcp, permanent: true, immediate: true, state: enabled}
      loop: [1, 2]
    - name: Allow a service for now
      firewalld: {service: https, permanent: false, state: enabled}
    - name: Masquerade
      firewalld: {masquerade: true, permanent: true, state: enabled}
    - name: Trust a network
      firewalld: {source: 192.0.2.0/24, zone: trusted, permanent: true, state: enabled}
    - name: Make a zone
      firewalld: {zone: ours, permanent: true, state: present}
    - name: Set its target
      firewalld: {zone: ours, target: DROP, permanent: true, state: present}
    - name: Put an interface in one zone, then another
      firewalld: {zone: "{{ item }}", interface: eth9, permanent: true, state: enabled}
      loop: [trusted, ours]
    - name: Add a rich rule
      firewalld: {rich_rule: rule family=ipv4 source address=198.51.100.0/24 accept, permanent: true, state: enabled}
    - name: Forward a port
      firewalld: {port_forward: [{port: 8443, proto: tcp, toport: 443}], permanent: true, state: enabled}
    - name: Close a port
      firewalld: {port: 6443/tcp, permanent: true, immediate: true, state: disabled}
    - name: Name a service that is not there
      firewalld: {service: none, permanent: true, state: enabled}
      ignore_errors: true
    - name: List what runs
      command: firewall-cmd --list-ports --zone public
      changed_when: false
