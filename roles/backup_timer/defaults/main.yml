backup_node_dir: /var/backups/slipway
backup_keep: 7
