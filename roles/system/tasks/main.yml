- name: Install packages
  package: { name: "{{ system_packages }}", state: present }
  environment: "{{ proxy_environment }}"
  when: system_packages | length > 0

- name: Set up SELinux, NetworkManager and firewalld
  include_tasks: guards.yml
  when: this_node.runs_firewalld or this_node.runs_network_manager or ansible_facts.selinux.status == 'enabled'

- name: Turn services off
  services_off: { names: "{{ system_services_off }}" }

- name: Turn swap off for good
  when: system_disable_swap | bool
  block:
    - name: Take swap out of fstab
      replace:
        path: /etc/fstab
        regexp: '^([ \t]*[^#\s]+[ \t]+\S+[ \t]+swap(?:[ \t].*)?)$'
        replace: '# \1'
      register: fstab
      failed_when: fstab is failed and 'does not exist' not in fstab.msg

    # Swap partitions that systemd finds by their GPT type, zram and swap units all start through this target.
    - name: Keep systemd from turning swap on
      systemd: { name: swap.target, masked: true }

    - name: Turn swap off now
      command: swapoff --all
      when: this_node.has_swap

- name: Load kernel modules
  modprobe: { name: "{{ item }}", state: present, persistent: present }
  loop: "{{ system_kernel_modules }}"

- name: Route and filter pod traffic
  sysctl:
    name: "{{ item.key }}"
    value: "{{ item.value }}"
    sysctl_file: /etc/sysctl.d/99-slipway.conf
    sysctl_set: true
    reload: false
  loop: "{{ system_sysctls | dict2items }}"
  loop_control: { label: "{{ item.key }}" }
