- name: Turn the bridge's routes off
  services_off: { names: [slipway-routes] }
  when: this_node.earlier_pod_network == 'bridge'

# containerd takes the first config that it finds.
- name: Remove the earlier network's files
  file: { path: "{{ item }}", state: absent }
  loop: "{{ pod_network_files[this_node.earlier_pod_network] | default([]) }}"

- name: Record the network
  when: pod_network != 'bridge'
  block:
    - name: Make the folder for the records
      file: { path: "{{ pod_network_record | dirname }}", state: directory, mode: "0755" }

    - name: Record the node's network and pod subnet
      copy:
        content: "# Written by Slipway. This node's pod network and pod subnet.\n{{ pod_network }} {{ this_node.pod_subnet }}\n"
        dest: "{{ pod_network_record }}"
        mode: "0644"

    # So that the subnet of a node which cannot be reached is not given to another.
    - name: Record every node's pod subnet
      template: { src: pod-routes.j2, dest: /etc/slipway/pod-routes, mode: "0644" }
      when: "'masters' in group_names"

- name: Download the network's manifest
  content:
    name: pod_network_manifest
    manifest:
      - url: "{{ pod_network_manifest_url }}"
        sha256: "{{ pod_network_manifest_sha256 }}"
        path: "{{ pod_network_manifest }}"
        tag: install
        mode: "0644"
  when: pod_network in ['flannel', 'calico'] and 'masters' in group_names
