system_packages: "{{ system_packages_by_family[ansible_facts.os_family] | default([]) + system_extra_packages }}"
system_extra_packages: []
system_packages_by_family:
  # containerd refuses to start containers where AppArmor is on and its parser is missing.
  Debian: >-
    {{ ['ca-certificates', 'conntrack', 'ethtool', 'iproute2', 'iptables', 'kmod', 'libseccomp2', 'socat']
    + (['apparmor'] if ansible_facts.apparmor.status == 'enabled' else []) }}
  RedHat:
    [ca-certificates, conntrack-tools, container-selinux, ethtool, iproute, iptables, kmod, libseccomp, socat, tar]

system_kernel_modules: [overlay, br_netfilter]

system_sysctls:
  net.ipv4.ip_forward: 1
  net.bridge.bridge-nf-call-iptables: 1
  net.bridge.bridge-nf-call-ip6tables: 1

system_disable_swap: true

# These turn swap back on at boot.
system_services_off: [dphys-swapfile, zramswap, zram-config]
