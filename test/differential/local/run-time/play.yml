- hosts: all
  gather_facts: false
  vars:
    ansible_async_dir: "{{ playbook_dir }}/jobs"
    scenario:
      differences:
        - {task: Come back for it, field: attempts, why: It depends on how fast the job is.}
  vars_prompt:
    - {name: version, prompt: Which version?, default: "1.30", private: false}
  tasks:
    - include_vars: vars/common.yml
    - include_vars: {file: common.yml, name: nested}
    - include_vars: "{{ item }}"
      with_first_found: ["{{ group_names[0] }}.yml", common.yml]
    - debug: msg="{{ version }} {{ cni }} {{ nested.cni }} {{ label }}"
    - group_by: key=cni_{{ cni }}
    - name: Keep the join command
      add_host: {name: token_holder, groups: holders, token: "from {{ inventory_hostname }}"}
    - pause: seconds=0
      no_log: true
    - name: Wait for a job
      command: echo done
      async: 20
      poll: 1
      run_once: true
      register: job
      no_log: true
    - name: Leave a job
      command: echo left
      async: 20
      poll: 0
      run_once: true
      register: left
      no_log: true
    - name: Come back for it
      async_status: jid={{ left.ansible_job_id }}
      register: found
      until: found.finished
      retries: 200
      delay: 0
      run_once: true
      no_log: true
    - debug: msg="{{ job.stdout }} {{ job is finished }} {{ left is started }} {{ found.stdout }} {{ found.rc }}"
- hosts: cni_calico
  gather_facts: false
  tasks:
    - debug: msg="{{ hostvars.token_holder.token }} {{ groups.holders }} {{ group_names }}"
