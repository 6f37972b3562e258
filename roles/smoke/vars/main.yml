# The control plane always takes part, so that a lone node under --limit has another to talk to.
smoke_nodes: "{{ (ansible_play_hosts + [cluster_layout.leader]) | map('extract', cluster_layout.nodes, 'name') | unique | sort }}"
