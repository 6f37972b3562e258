- hosts: all
  become: true
  gather_facts: false
  vars:
    scenario:
      files: /srv
      differences:
        - {field: [checksum_dest, checksum_src, md5sum], why: Slipway does not read a file again only to report a digest.}
        - {field: handler, why: It names a class of Ansible's.}
        - {task: Download what is not there, field: response, why: It is the text of a Python error.}
    archive: https://raw.githubusercontent.com/scenarios/tools.tar.gz
    unit: https://raw.githubusercontent.com/scenarios/units/runtime.service
  tasks:
    - name: Download and check
      get_url: {url: "{{ archive }}", dest: /srv/tools.tgz, checksum: "sha256:{{ archive }}.sha256", mode: "0600"}
      loop: [first, again]
    - name: Download into a folder
      get_url: url={{ unit }} dest=/srv owner=ops
    - name: Download by force
      get_url: url={{ unit }} dest=/srv/runtime.service force=yes
    - name: Download what is not there
      get_url: url={{ unit }}.none dest=/srv/none
      ignore_errors: true
    - name: Make folders
      file: path=/srv/{{ item }} state=directory
      loop: [bin, direct]
    - name: Unpack on the node
      unarchive: {src: /srv/tools.tgz, dest: /srv/bin, remote_src: yes, owner: ops, mode: "0750", list_files: yes}
      loop: [first, again]
    - name: Unpack from an address
      unarchive: {src: "{{ archive }}", dest: /srv/direct, remote_src: yes, creates: /srv/direct/bin/tool}
      loop: [first, again]
    - name: Unpack into no folder
      unarchive: {src: /srv/tools.tgz, dest: /srv/none, remote_src: yes}
      ignore_errors: true
