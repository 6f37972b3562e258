- name: Install the pod network
  delegate_to: "{{ cluster_layout.leader }}"
  run_once: true
  block:
    - name: Apply the network's manifest
      pod_network:
        network: "{{ pod_network }}"
        manifest: "{{ pod_network_manifest }}"
        pod_subnet: "{{ pod_subnet }}"
        image_repository: "{{ pod_network_image_repository }}"
      when: pod_network != 'none'

    - name: Leave the pod network to you
      debug:
        msg: >-
          pod_network is none, so this run does not wait for the nodes to be Ready.
          They will be once you have installed a network for {{ pod_subnet }}.
      when: pod_network == 'none'
