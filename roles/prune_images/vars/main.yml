prune_hosts: "{{ query('inventory_hostnames', [prune_nodes] | flatten | join(',')) }}"
has_prune_labels: "{{ not prune_node_labels or node_labels | combine(prune_node_labels) == node_labels }}"
is_pruned: "{{ inventory_hostname in prune_hosts and has_prune_labels }}"
