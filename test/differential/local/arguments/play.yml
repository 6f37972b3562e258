- hosts: m1
  gather_facts: False
  vars:
    out: "{{ playbook_dir }}/out"
    words: two words
    whole: {msg: from a dict}
    quoted: it's "so"
  tasks:
    - debug: msg="a b"   verbosity=0
    - debug: msg='say "{{ words }}"'
    - debug: msg={{ words | replace(' ', '=') }}
    - debug: msg="a\nb\tc \"d\""
    - debug: msg="{{ quoted }}"
    - debug: "msg='{{ words }}: more'"
    - debug: msg=
    - debug:
    - debug: "{{ whole }}"
    - debug:
      args: "{{ whole }}"
    - debug: msg="{% if words %}yes it is{% endif %}"
    - action: debug msg=action
    - action: {module: debug, msg: inside}
    - action:
        module: debug msg=both
    - action: {module: debug, args: {msg: nested}}
    - local_action: command echo local
    - local_action:
        module: copy
        content: "{{ words }}"
        dest: "{{ out }}/local"
    - copy: >
        content="one\ntwo\n"
        dest={{ out }}/folded
        mode=0600
    - file: path={{ out }}/continued
            state=directory mode=750
    - file: |
        path={{ out }}/backslash \
        state=directory
    - lineinfile: dest={{ out }}/folded regexp='^t\w+' line='KUBELET_EXTRA_ARGS="--node-ip={{ words }}"'
    - set_fact: a=1 b=yes c="x y" d={{ [1, 2] }} e=False f=null
    - set_fact: {g: "yes", h: "1", j: "{{ 'true' }}", "k_{{ a }}": 2}
    - command: echo a=b --flag=c "d  e" chdir={{ out }}
    - command: chdir={{ out }} pwd
    - command: echo 'creates=x' "chdir=y"
    - command: >
        echo one
        --two={{ words | quote }}
    - command: |
        echo one \
          --two \
          --three
    - shell: |
        echo one \
          --two \
          --three
    - shell: >
        echo one \
        --two
    - shell: |
        cat <<EOF > {{ out }}/here
        net.ipv4.ip_forward   = 1
          indented=yes

        last
        EOF
    - shell: |
        # a comment
        if true; then
            echo "a   b"
        fi
      args:
        executable: /bin/bash
    - shell: |
        pwd
        chdir={{ out }}
    - shell: echo   spaced    out  | awk '{print $1 "=" $2}'
    - shell: "echo '{{ '{{' }} .Name {{ '}}' }}'"
    - shell: echo '{% raw %}{{ .Id }}{% endraw %}'
    - shell: printf '%s\n' "a\"b" 'c\d'
    - shell:
        cmd: echo chdir=kept
    - shell: "{{ line }}"
      vars: {line: "echo a=b  c"}
    - command: /bin/true
      args: {creates: "{{ omit }}"}
    - name: The line outranks args
      debug: msg=line
      args: {msg: args}
