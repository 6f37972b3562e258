a: all
level: all
lazy: "{{ inventory_hostname }}-{{ late | default('early') }}"
endpoint: "{{ hostvars[groups['masters'][0]]['lazy'] }}:6443"
broken: "{{ nothing }}"
partly: {good: 1, bad: "{{ nothing }}"}
