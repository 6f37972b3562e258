- name: Check every host
  preflight:
    versions: "{{ versions }}"
    kubernetes_source: "{{ kubernetes_source }}"
    pod_network: "{{ pod_network }}"
    pod_subnet: "{{ pod_subnet }}"
    service_subnet: "{{ service_subnet }}"
    node_pod_prefix: "{{ node_pod_prefix }}"
    allow_cgroup_v1: "{{ allows_cgroup_v1 }}"
    restores: "{{ preflight_restores | default(omit) }}"
    expiry_days: "{{ certs_renew_days if preflight_warns_of_expiry | default(true) else omit }}"
    checks: "{{ preflight_checks | default(omit) }}"
    ignore: "{{ preflight_ignore }}"
  when: cluster_layout is not defined
  # Once it is known, each host skips this itself, so that the recap does not depend on which comes first.
  run_once: "{{ cluster_layout is not defined }}"
  tags: [always]
