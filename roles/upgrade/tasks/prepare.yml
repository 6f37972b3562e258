# All that needs the network, on every node, before the first is drained.
- import_role: { name: kubernetes, tasks_from: fetch-packages }
  when: kubernetes_is_due and kubernetes_source == 'packages'

# Only the new kubeadm knows which images the new control plane has.
- import_role: { name: kubernetes }
  vars: { kubernetes_tools: [kubeadm] }
  when: left_to_do.kubeadm != '' and 'masters' in group_names

- name: Pull the images
  upgrade_images:
    images: "{{ [pause_image] + ([kube_proxy_image] if runs_kube_proxy and 'masters' not in group_names else []) }}"
    control_plane: "{{ left_to_do.kubeadm != '' and 'masters' in group_names }}"
    leader: "{{ cluster_layout.leader }}"
