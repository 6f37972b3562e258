prune_images: []
prune_exclude: []
prune_imported: false
prune_namespace: k8s.io
prune_nodes: all
prune_node_labels: {}
prune_success_percent: 100
prune_schedule: ""
