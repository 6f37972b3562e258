- hosts: all
  become: true
  gather_facts: false
  vars:
    scenario:
      differences:
        - task: Name a chain that is not there
          field: [cmd, stdout_lines, stderr_lines]
          why: A tool's failure has rc, stdout and stderr alone.
  tasks:
    - name: Install iptables
      command: apt-get install -qq -y iptables
      changed_when: false
      no_log: true
    - name: Open ports, one of them twice
      iptables: {chain: INPUT, protocol: tcp, destination_port: "{{ item }}", jump: ACCEPT, comment: the "API" port}
      loop: [6443, "2379:2380", 6443]
    - name: Insert a rule for known connections
      iptables: {chain: INPUT, ctstate: "ESTABLISHED,RELATED", jump: ACCEPT, action: insert, rule_num: 2}
    - name: Make a chain
      iptables: {chain: OURS, chain_management: true, source: 192.0.2.1, jump: RETURN}
    - name: Use most matches
      iptables:
        chain: OURS
        protocol: tcp
        source: "!192.0.2.0/24"
        in_interface: eth9
        destination_ports: ["80", "8081:8083"]
        src_range: 198.51.100.1-198.51.100.9
        syn: match
        limit: 2/second
        limit_burst: 20
        reject_with: tcp-reset
    - name: Match flags and states
      iptables: {chain: OURS, protocol: tcp, match: state, ctstate: NEW, tcp_flags: {flags: ALL, flags_set: [ACK, RST]}, jump: DROP}
    - name: Redirect
      iptables: {table: nat, chain: PREROUTING, protocol: tcp, match: tcp, destination_port: 80, jump: REDIRECT, to_ports: 8600}
    - name: Drop pings over IPv6
      iptables: {ip_version: ipv6, chain: FORWARD, protocol: icmpv6, icmp_type: echo-request, jump: DROP}
    - name: Set a policy twice
      iptables: {chain: FORWARD, policy: DROP}
      loop: [1, 2]
    - name: Remove a rule twice
      iptables: {chain: INPUT, protocol: tcp, destination_port: 6443, jump: ACCEPT, comment: the "API" port, state: absent}
      loop: [1, 2]
    - name: Name a chain that is not there
      iptables: {chain: NONE, jump: ACCEPT}
      ignore_errors: true
    - name: List the rules
      shell: iptables -S; iptables -t nat -S; ip6tables -S
      changed_when: false
    - name: Flush the chain
      iptables: {chain: OURS, flush: true}
    - name: Remove the chain twice
      iptables: {chain: OURS, chain_management: true, state: absent}
      loop: [1, 2]
