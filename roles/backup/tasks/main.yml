- name: Back up etcd and the cluster's keys
  take_backup:
    hosts: "{{ ansible_play_hosts }}"
    folder: "{{ backup_dir }}"
    file: "{{ backup_file | default(omit) }}"
  run_once: true
  register: backup

- name: Check the archive
  backup_info: { file: "{{ backup.path }}" }
  run_once: true
  when: not ansible_check_mode

- name: Say where it is
  debug: { msg: "The backup is {{ backup.path }}. It holds every secret of the cluster." }
  run_once: true
  when: not ansible_check_mode
