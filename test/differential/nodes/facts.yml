- hosts: all
  vars:
    scenario:
      differences:
        - {task: Show the version, field: msg, why: 'Ansible 2.14 leaves out the minor version of Debian, and later ones give it.'}
    listed: [os_family, distribution, distribution_release, distribution_major_version,
      swaptotal_mb, architecture, hostname, fqdn, nodename, lsb, user_id, user_uid, user_gid, pkg_mgr, service_mgr,
      system, selinux, all_ipv4_addresses, default_ipv6, virtualization_role]
  tasks:
    - name: Show the facts
      debug: msg={{ [ansible_facts[item]] }}
      loop: "{{ listed }}"
    - name: Show the version
      debug: msg={{ ansible_distribution_version }}
    - name: Show the interfaces
      debug: msg={{ ansible_interfaces | sort }}
    - name: Show the network
      debug:
        msg: "{{ ansible_default_ipv4 | dict2items | rejectattr('key', 'eq', 'macaddress') | items2dict }}"
    - name: Show an interface
      debug: msg={{ hostvars[inventory_hostname]['ansible_' + ansible_interfaces | reject('eq', 'lo') | first].ipv4 }}
    - name: Ask the node what depends on the machine
      shell: echo $(uname -r) $(awk '/MemTotal/ { print int($2 / 1024) }' /proc/meminfo) $(date +%Y)
      register: machine
      changed_when: false
      no_log: true
    - name: Compare them
      assert:
        that: machine.stdout == [ansible_kernel, ansible_memtotal_mb, ansible_date_time.year] | join(' ')
    - name: Show the user
      debug: msg="{{ ansible_env.HOME }} {{ ansible_user_dir }} {{ ansible_user }} {{ ansible_ssh_user }} {{ ansible_ssh_host }}"
    - name: Gather some as root
      setup: {filter: ansible_user_*id}
      become: true
    - name: Show the user again
      debug: var=ansible_user_id
