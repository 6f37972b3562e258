- name: Refuse to run in shards
  fail: { msg: "Shards would remove each other's pods. Run the smoke test once, without --shard." }
  when: hosts_of_other_shards is defined
  run_once: true

- name: Every node is Ready
  wait_for_nodes: { names: "{{ smoke_nodes }}", timeout: "{{ smoke_start_seconds }}" }
  delegate_to: "{{ cluster_layout.leader }}"
  run_once: true

- name: Load the pods' image from the bundle
  load_images: { images: ["{{ smoke_image }}"] }
  when: uses_bundle is defined

- name: Try the cluster
  delegate_to: "{{ cluster_layout.leader }}"
  run_once: true
  block:
    - name: A pod runs on every node
      smoke_pods:
        nodes: "{{ smoke_nodes }}"
        namespace: "{{ smoke_namespace }}"
        image: "{{ smoke_image }}"
        timeout: "{{ smoke_start_seconds }}"
      register: smoke

    - name: Every pod reaches the next node's
      smoke_traffic:
        check: pods
        pods: "{{ smoke.pods }}"
        namespace: "{{ smoke_namespace }}"
        timeout: "{{ smoke_traffic_seconds }}"
      when: smoke_nodes | length > 1

    - name: Every pod reaches a Service
      smoke_traffic:
        check: service
        address: "{{ smoke.service }}"
        pods: "{{ smoke.pods }}"
        namespace: "{{ smoke_namespace }}"
        timeout: "{{ smoke_traffic_seconds }}"

    - name: Every pod finds the Service by name
      smoke_traffic:
        check: dns
        address: slipway-smoke.{{ smoke_namespace }}.svc.{{ cluster_domain }}
        pods: "{{ smoke.pods }}"
        namespace: "{{ smoke_namespace }}"
        timeout: "{{ smoke_traffic_seconds }}"
      when: smoke.has_dns

  always:
    - name: Remove the pods and the Service
      smoke_pods: { state: absent, namespace: "{{ smoke_namespace }}" }
