remove_node_drain: true
remove_node_reset: true
