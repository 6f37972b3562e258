- hosts: m1
  gather_facts: false
  environment:
    GIT_AUTHOR_DATE: 2020-01-01T00:00:00Z
    GIT_COMMITTER_DATE: 2020-01-01T00:00:00Z
  vars:
    repo: "{{ playbook_dir }}/origin"
    work: "{{ playbook_dir }}/work"
  tasks:
    - shell: |
        git init -q -b main {{ repo }}; cd {{ repo }}; git config user.name t; git config user.email t@example.org
        echo 1 >f; git add f; git commit -qm one; git tag -am v1 v1; git rev-parse HEAD
        echo 2 >f; git commit -qam two; git checkout -qb side; echo 3 >f; git commit -qam three; git checkout -q main
      register: first
    - name: Move between versions
      git: { repo: "{{ repo }}", dest: "{{ work }}/a", version: "{{ item }}" }
      loop: [HEAD, HEAD, v1, v1, side, side, "{{ first.stdout }}", "{{ first.stdout }}", main]
    - name: Shallow
      git: { repo: "{{ repo }}", dest: "{{ work }}/b", depth: 1, single_branch: true, version: main }
      loop: [1, 2]
    - name: Bare
      git: { repo: "{{ repo }}", dest: "{{ work }}/c", bare: true }
      loop: [1, 2]
    - shell: cd {{ repo }}; echo 4 >f; git commit -qam four; echo mine >{{ work }}/a/f
    - name: No update
      git: { repo: "{{ repo }}", dest: "{{ work }}/a", update: false }
    - name: Modified
      git: { repo: "{{ repo }}", dest: "{{ work }}/a" }
      ignore_errors: true
    - name: Forced
      git: { repo: "{{ repo }}", dest: "{{ work }}/a", force: true }
    - name: Shallow, after a commit
      git: { repo: "{{ repo }}", dest: "{{ work }}/b", depth: 1, single_branch: true, version: main }
    - name: Bare, after a commit
      git: { repo: "{{ repo }}", dest: "{{ work }}/c", bare: true }
    - name: No clone
      git: { repo: "{{ repo }}", dest: "{{ work }}/d", clone: false }
    - shell: cd {{ work }}; ls; cat a/f b/f; git -C b rev-list --count HEAD; git -C a status -sb
