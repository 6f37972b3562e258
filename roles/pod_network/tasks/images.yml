- name: Read the images in the network's manifest
  pod_network_images:
    network: "{{ pod_network }}"
    url: "{{ pod_network_manifest_url }}"
    pod_subnet: "{{ pod_subnet }}"
    image_repository: "{{ pod_network_image_repository }}"
  register: pod_network_needs
