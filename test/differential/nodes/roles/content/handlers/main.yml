- name: restart
  become: true
  systemd:
    name: "{{ item.item.value.restart }}"
    state: restarted
    daemon_reload: true
  loop: "{{ copied.results + rendered.results }}"
  when: item.changed and item.item.value.restart is defined
  no_log: true
