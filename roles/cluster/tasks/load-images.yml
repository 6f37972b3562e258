- name: Find kubeadm's images
  kubeadm_images:
    leader: "{{ cluster_layout.leader }}"
    control_plane: "{{ 'masters' in group_names }}"
    stated: "{{ kubeadm_images }}"
  register: kubeadm_needs

- name: Find the pod network's images
  include_role: { name: pod_network, tasks_from: images }
  when: pod_network in ['flannel', 'calico']

- name: Load the images from the bundle
  load_images:
    images: "{{ kubeadm_needs.images + pod_network_needs.images | default([]) + bundle_images }}"
    pinned: ["{{ pause_image }}"]
