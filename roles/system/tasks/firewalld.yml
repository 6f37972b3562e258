# On the bridge network a node reaches another's pods from its own address, and no zone's setting lets that be forwarded.
- name: Let the nodes reach each other's pods
  content:
    name: firewalld_policy
    manifest:
      - name: firewalld-policy.xml.j2
        path: /etc/firewalld/policies/slipway-pods.xml
        tag: j2t
        restart: [firewalld, slipway-routes]
  when: pod_network == 'bridge'

- name: Open the ports
  firewalld:
    port: "{{ item if '/' in item else omit }}"
    protocol: "{{ omit if '/' in item else item }}"
    zone: "{{ firewalld_zone or omit }}"
    state: enabled
    permanent: true
    immediate: true
  loop: "{{ firewalld_openings | map('string') | list }}"

- name: Trust the pods and the Services
  firewalld: { source: "{{ item }}", zone: trusted, state: enabled, permanent: true, immediate: true }
  loop: ["{{ pod_subnet }}", "{{ service_subnet }}"]
