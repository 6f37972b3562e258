- name: Check that no running cluster needs these hosts
  check_reset:
  when: not reset_force | bool

- name: Ask first
  confirm:
    job: reset
    hosts: "{{ ansible_play_hosts }}"
    loss: They lose their pods, their keys and all of etcd's data{{ ', and their programs and images' if reset_purge | bool else '' }}.
  when: not ansible_check_mode
