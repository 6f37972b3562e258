prune_hosts: "{{ query('inventory_hostnames', [prune_nodes] | flatten | join(',')) }}"
is_pruned: "{{ inventory_hostname in prune_hosts and node_labels | combine(prune_node_labels) == node_labels }}"
