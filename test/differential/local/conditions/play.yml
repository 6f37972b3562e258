- hosts: m1
  gather_facts: false
  vars:
    scenario:
      differences:
        - {task: [Undefined, A broken verdict, Another], field: [msg, '*_when_result'], why: Slipway words its own errors.}
        - {task: Not run, field: [cmd, msg, rc, std*], why: Slipway makes up no output for a command that it did not run.}
    enabled: "yes"
    off_: "false"
    count: 0
    name_: calico
    items_: [a]
    check: "count == 0"
    secret: true
  tasks:
    - {debug: {msg: a}, when: "{{ count == 0 }}"}
    - {debug: {msg: a}, when: "'{{ name_ }}' == 'calico'"}
    - {debug: {msg: a}, when: "{{ check }}"}
    - {debug: {msg: a}, when: enabled}
    - {debug: {msg: a}, when: off_ | bool}
    - {debug: {msg: a}, when: count}
    - {debug: {msg: a}, when: items_}
    - {debug: {msg: a}, when: [yes, "True", 1]}
    - {debug: {msg: a}, when: }
    - {debug: {msg: a}, when: ""}
    - {debug: {msg: a}, when: [nothing is defined, nothing.rc == 0]}
    - {name: Undefined, debug: {msg: a}, when: nothing.rc == 0, ignore_errors: true}
    - debug: msg=a
      when: >
        name_ == "calico" and
        (count | int) < 1
    - {name: Skipped, command: /bin/true, when: false, register: skipped}
    - debug: msg="{{ skipped is skipped }} {{ skipped is succeeded }} {{ skipped.changed }} {{ skipped.rc | default('none') }}"
    - name: Judge
      shell: echo already exists; exit 1
      register: judged
      changed_when: "'already exists' not in judged.stdout"
      failed_when: [judged.rc != 0, "'already' not in judged.stdout"]
    - debug: var=judged
    - {name: Never fails, command: /bin/false, failed_when: no, changed_when: False}
    - {name: Made to fail, command: /bin/true, failed_when: true, ignore_errors: "{{ enabled }}"}
    - {name: A broken verdict, command: /bin/true, changed_when: nothing.rc, ignore_errors: true}
    - {name: Another, command: /bin/true, failed_when: nothing.rc, ignore_errors: true}
    - name: Wait
      shell: echo x >> out/tries; wc -l < out/tries
      register: tries
      until: tries.stdout | int >= 3
      retries: "{{ 2 + 3 }}"
      delay: 0
    - name: Give up
      shell: echo x >> out/given-up
      register: tries
      until: tries.rc == 1
      retries: 2
      delay: 0
      ignore_errors: true
    - name: Until it succeeds, for each item
      shell: test -e out/{{ item }} || { touch out/{{ item }}; false; }
      register: result
      until: result is succeeded
      delay: 0
      loop: [a, b]
    - {name: Until holds of a failure, command: /bin/false, register: r, until: r.rc == 1, ignore_errors: true}
    - {name: Counts its attempts, debug: {msg: a}, register: r, until: r.attempts == 2, delay: 0}
    - {name: Hidden, command: echo hush, no_log: "{{ secret }}", register: hidden}
    - debug: var=hidden.stdout
    - {name: Hidden items, debug: {msg: "{{ item }}"}, loop: [a], no_log: true}
    - {name: Hidden failure, fail: {}, no_log: true, ignore_errors: true}
    - {name: Too slow, command: sleep 5, timeout: 1, ignore_errors: true}
    - {name: Only checked, copy: {content: a, dest: out/checked}, check_mode: true, diff: true}
    - {name: Not run, command: touch out/checked, check_mode: yes}
    - {name: Run, command: touch out/run, check_mode: no}
    - assert: {that: [count == 0, "name_ in ['calico']"], success_msg: fine}
    - assert: {that: count == 1, fail_msg: "not {{ count }}"}
      ignore_errors: true
    - assert: that="count == 1" quiet=true
      ignore_errors: true
    - debug: msg=quiet verbosity=1
    - debug: var=nothing
    - debug: var=nothing.more
    - debug: var="items_ | first"
