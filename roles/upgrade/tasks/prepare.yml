# All that needs the network, on every node, before the first is drained.
- import_role: { name: kubernetes, tasks_from: fetch-packages }
  when: kubernetes_is_due and kubernetes_source == 'packages'

- name: Fetch the runtime's packages
  include_role: { name: runtime_packages, tasks_from: fetch, apply: { environment: "{{ proxy_environment }}" } }
  when: runtime_is_due and runtime_packages | length > 0

# Only the new kubeadm knows which images the new control plane has.
- import_role: { name: kubernetes }
  vars: { kubernetes_tools: [kubeadm] }
  when: left_to_do.kubeadm != '' and 'masters' in group_names

- name: Take the images from the bundle
  include_role: { name: cluster, tasks_from: load-images }
  when: uses_bundle is defined

- name: Pull the images
  when: uses_bundle is not defined
  upgrade_images:
    images: "{{ [pause_image] + ([kube_proxy_image] if runs_kube_proxy and 'masters' not in group_names else []) }}"
    control_plane: "{{ left_to_do.kubeadm != '' and 'masters' in group_names }}"
    leader: "{{ cluster_layout.leader }}"
