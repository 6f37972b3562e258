- set_fact: {h: fact, i: fact, j: fact}
- block:
    - debug: msg="{{ [z, a, b, c, d, e, f, g, h, i, j] }}"
      vars: {g: task, h: task}
  vars: {f: block, g: block}
