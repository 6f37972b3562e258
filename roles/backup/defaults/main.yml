backup_dir: "{{ inventory_dir | default(lookup('env', 'PWD')) }}/backups"
