login_user: "{{ ansible_facts.env.SUDO_USER | default(ansible_facts.user_id) }}"

is_leader: "{{ inventory_hostname == cluster_layout.leader }}"

control_plane_join: >-
  {{ kubeadm_join | combine({'nodeRegistration': kubeadm_init.nodeRegistration,
  'controlPlane': {'localAPIEndpoint': kubeadm_init.localAPIEndpoint}}) }}

# Each control plane has an admin of its own. The controller keeps the one that it has, whoever leads.
kubeconfig_owner: >-
  {{ cluster_layout.kubeconfig_owners.get(lookup('file', kubeconfig_path | expanduser | realpath, rstrip=false) | hash('sha256'),
  cluster_layout.leader) if cluster_layout.kubeconfig_owners | length > 1 and kubeconfig_path | expanduser is file
  else cluster_layout.leader }}
