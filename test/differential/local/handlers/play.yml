- hosts: m1,w1
  gather_facts: false
  vars: {runtime: containerd}
  pre_tasks:
    - {name: Before, debug: {msg: a}, changed_when: true, notify: second}
  roles: [kubelet]
  tasks:
    - {name: Out of order, debug: {msg: a}, changed_when: true, notify: [second, first, second]}
    - {name: Unchanged, debug: {msg: a}, notify: never}
    - {name: On one host, debug: {msg: a}, changed_when: inventory_hostname == 'w1', notify: restart containerd}
    - meta: flush_handlers
    - {name: A topic, debug: {msg: a}, changed_when: true, notify: restart all}
    - {name: By role, debug: {msg: a}, changed_when: true, notify: "kubelet : restart kubelet"}
    - {name: Failed, fail: {}, changed_when: true, ignore_errors: true, notify: never}
    - meta: flush_handlers
    - {name: A chain, debug: {msg: a}, changed_when: true, notify: [chain, twice, included, imported task, guarded]}
    - name: In a loop
      debug: msg={{ item }}
      changed_when: item == 'first'
      loop: [first]
      notify: "{{ item }}"
    - block:
        - {name: In a block, debug: {msg: a}, changed_when: true}
      notify: in a block
  post_tasks:
    - {name: Once, debug: {msg: a}, changed_when: true, run_once: true, notify: first}
    - meta: flush_handlers
    - {name: On all, debug: {msg: a}, changed_when: true, notify: once}
  handlers:
    - {name: first, debug: {msg: first}, listen: restart all}
    - {name: second, debug: {msg: second}}
    - {name: never, debug: {msg: never}}
    - {name: "restart {{ runtime }}", debug: {msg: runtime}}
    - {debug: {msg: unnamed}, listen: [restart all, other]}
    - {name: chain, debug: {msg: chain}, changed_when: true, notify: link}
    - {name: link, debug: {msg: link}}
    - {name: twice, debug: {msg: earlier}}
    - {name: twice, debug: {msg: later}}
    - {name: included, include_tasks: included.yml}
    - import_tasks: imported.yml
    - {name: once, debug: {msg: once}, run_once: true}
    - {name: guarded, debug: {msg: guarded}, when: inventory_hostname == 'w1'}
    - block:
        - {name: in a block, debug: {msg: block}}

- name: A handler fails
  hosts: workers
  gather_facts: false
  tasks:
    - block:
        - {name: Ask, debug: {msg: a}, changed_when: true, notify: [breaks, after]}
        - {name: Fail, fail: {}}
      rescue:
        - {name: Rescue, debug: {msg: a}}
  handlers:
    - {name: breaks, fail: {}, when: inventory_hostname == 'w2'}
    - {name: after, debug: {msg: after}}

- name: Forced
  hosts: all
  gather_facts: false
  force_handlers: true
  tasks:
    - {name: Ask, debug: {msg: a}, changed_when: true, notify: forced}
    - {name: Fail, fail: {}, when: inventory_hostname == 'w1'}
    - {name: Go on, debug: {msg: a}}
    - {name: Ask again, debug: {msg: a}, changed_when: true, notify: forced}
    - meta: flush_handlers
      when: false
    - {name: Not yet, debug: {msg: a}}
  handlers:
    - {name: forced, debug: {msg: forced}}

- name: Handlers of an included role
  hosts: m1
  gather_facts: false
  tasks:
    - include_role: name=kubelet
    - include_role: name=kubelet
    - {name: Ask, debug: {msg: a}, changed_when: true, notify: restart kubelet}
