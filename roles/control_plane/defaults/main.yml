kubeconfig_path: "{{ inventory_dir | default(lookup('env', 'PWD')) }}/.kube/config"
