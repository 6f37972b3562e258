- set_fact: {count: "{{ count | default(0) | int + 1 }}"}
- include_tasks: count.yml
  when: count | int < 2
