- hosts: all
  become: true
  gather_facts: false
  vars:
    scenario:
      files: /srv/k8s
      differences:
        - {task: Copy on the node, field: md5sum, why: Slipway does not read a file again only to report a digest.}
        - {task: [Refuse what is not valid, Copy into no folder], field: [checksum, exit_status, std*], why: Slipway tells of these failures as of any other.}
        - {task: Look, field: [stat.block*, stat.device_type], why: Slipway does not report how a file is stored.}
    root: /srv/k8s
    runtime: {name: containerd, ports: [1, 2]}
  tasks:
    - name: Make folders
      file: path={{ root }}/etc/deep state=directory mode=0750 owner=ops
      loop: [first, again]
    - name: Copy text
      copy: {content: "overlay\n", dest: "{{ root }}/modules.conf", mode: 0644}
      loop: [first, again]
    - name: Copy a dictionary
      copy: {content: "{{ runtime }}", dest: "{{ root }}/daemon.json"}
    - name: Copy a file into a folder
      copy: src=tree/admin.conf dest={{ root }}/new/ owner=ops group=ops mode=u=rw,go=
      loop: [first, again]
    - name: Copy a folder
      copy: src=tree dest={{ root }} directory_mode=0700
    - name: Copy on the node
      copy: {src: "{{ root }}/new/admin.conf", dest: "{{ root }}/config", remote_src: yes, mode: preserve}
      loop: [first, again]
    - name: Keep what is there
      copy: {content: other, dest: "{{ root }}/config", force: no}
    - name: Refuse what is not valid
      copy: {content: other, dest: "{{ root }}/config", validate: grep -q server %s}
      ignore_errors: true
    - name: Copy into no folder
      copy: {content: a, dest: "{{ root }}/none/a"}
      ignore_errors: true
    - name: Render
      template: src=runtime.toml.j2 dest={{ root }}/runtime.toml mode=640
      loop: [first, again]
    - name: Link
      file: {src: "{{ root }}/config", dest: "{{ root }}/link", state: link}
      loop: [first, again]
    - name: Link hard
      file: {src: "{{ root }}/modules.conf", dest: "{{ root }}/hard", state: hard}
    - name: Touch
      file: {path: "{{ root }}/etc/deep/flag", state: touch, mode: "0600"}
    - name: Hand over a tree
      file: {path: "{{ root }}/etc", owner: daemon, mode: g+rX, recurse: true}
    - name: Change what is not there
      file: {path: "{{ root }}/none", mode: "0600"}
      ignore_errors: true
    - name: Remove
      file: {path: "{{ root }}/new", state: absent}
      loop: [first, again]
    - name: Look
      stat: path={{ root }}/{{ item }} get_attributes=no
      loop: [config, link, none]
    - name: Read
      slurp: src={{ root }}/config
    - name: Fetch
      fetch: src={{ root }}/config dest=out/
      loop: [first, again]
    - name: Fetch flat
      fetch: {src: "{{ root }}/config", dest: out/kubeconfig, flat: true}
    - name: Fetch what is not there
      fetch: {src: "{{ root }}/none", dest: out/, fail_on_missing: false}
