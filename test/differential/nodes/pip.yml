- hosts: all
  become: true
  gather_facts: false
  environment: { PIP_NO_INDEX: "1", PIP_FIND_LINKS: /srv/wheels }
  vars:
    scenario:
      files: [/srv]
      differences:
        - task: Install pip
          field: [stdout*, stderr*, cache_update_time]
          why: What apt prints, and when it ran, differ from run to run.
        - task: [Change a virtual*, Install for the system]
          field: [stdout*, stderr*]
          why: Slipway does not start pip when a plain name or version is met already.
        - task: [Change a virtual*, Install where*, Install for the system]
          field: cmd
          why: Slipway passes the program and the bounds as they are written.
  tasks:
    - name: Install pip
      apt: { name: [python3-pip, python3-venv], update_cache: true, install_recommends: false }
    - name: Build two wheels
      shell: |
        mkdir -p /srv/wheels && cd "$(mktemp -d)"
        for version in 1.0 2.0; do
          info=tiny_thing-$version.dist-info && mkdir $info && touch tiny_thing.py $info/RECORD
          printf 'Metadata-Version: 2.1\nName: Tiny_Thing\nVersion: %s\n' $version >$info/METADATA
          printf 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n' >$info/WHEEL
          python3 -m zipfile -c /srv/wheels/tiny_thing-$version-py3-none-any.whl tiny_thing.py $info
        done
        echo 'tiny-thing<2' >/srv/wheels/requirements.txt
    - name: Change a virtual environment step by step
      pip:
        name: "{{ item.name | default(omit) }}"
        version: "{{ item.version | default(omit) }}"
        requirements: "{{ item.requirements | default(omit) }}"
        state: "{{ item.state | default(omit) }}"
        chdir: /srv/wheels
        virtualenv: /srv/venv
        virtualenv_command: python3 -m venv
      loop:
        - { name: tiny-thing, version: "1.0" }
        - { name: Tiny.Thing==1.0 }
        - { name: "tiny-thing>0.5,<3" }
        - { name: tiny-thing, state: latest }
        - { requirements: requirements.txt }
        - { requirements: requirements.txt }
        - { name: tiny-thing, state: absent }
        - { name: tiny-thing, state: absent }
      register: steps
    - name: Install where the system forbids it
      pip: { name: tiny-thing }
      register: forbidden
      ignore_errors: true
    - name: Install for the system
      pip: { name: [tiny-thing], executable: pip3, extra_args: --break-system-packages }
      loop: [1, 2]
      register: system
    - name: Remove what differs from run to run
      file: { path: "/srv/{{ item }}", state: absent }
      loop: [venv, wheels]
