system_packages: "{{ system_packages_by_family[ansible_facts.os_family] | default([]) + system_extra_packages }}"
system_extra_packages: []
system_packages_by_family:
  # containerd refuses to start containers where AppArmor is on and its parser is missing.
  Debian: >-
    {{ ['ca-certificates', 'conntrack', 'ethtool', 'iproute2', 'iptables', 'kmod', 'libseccomp2', 'socat']
    + (['apparmor'] if ansible_facts.apparmor.status == 'enabled' else []) }}
  # No curl, which clashes with curl-minimal. Release 10 keeps br_netfilter in a package for each kernel.
  RedHat: >-
    {{ ['ca-certificates', 'conntrack-tools', 'container-selinux', 'ethtool', 'iproute', 'kmod', 'libseccomp', 'socat', 'tar']
    + ['iptables' if ansible_facts.distribution_major_version | int < 9 else 'iptables-nft']
    + (['kernel-modules-extra-' ~ ansible_facts.kernel]
    if ansible_facts.distribution_major_version | int == 10 and 'uek' not in ansible_facts.kernel else []) }}

system_kernel_modules: [overlay, br_netfilter]

system_sysctls:
  net.ipv4.ip_forward: 1
  net.bridge.bridge-nf-call-iptables: 1
  net.bridge.bridge-nf-call-ip6tables: 1

firewalld_zone: ""
firewalld_extra_ports: []

system_disable_swap: true

# These turn swap back on at boot.
system_services_off: [dphys-swapfile, zramswap, zram-config]
