- name: Install haproxy and keepalived
  package: { name: [haproxy, keepalived], state: present }
  environment: "{{ proxy_environment }}"

- name: Prepare for an enforcing SELinux
  when: enforces_selinux
  block:
    - name: Ask which ports haproxy may use
      command: getsebool haproxy_connect_any
      register: haproxy_boolean
      check_mode: false
      changed_when: false

    - name: Let haproxy use the API's ports
      command: setsebool -P haproxy_connect_any on
      when: haproxy_boolean.stdout.endswith('off')

- name: Balance over the API servers
  balancer_service: { name: haproxy, config: "{{ lookup('template', 'haproxy.cfg.j2') }}" }

- name: Hold the virtual IP
  balancer_service: { name: keepalived, config: "{{ lookup('template', 'keepalived.conf.j2') }}" }
