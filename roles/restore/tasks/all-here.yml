- name: Check that no control plane or etcd member is left to run on with other data
  fail:
    msg: >-
      A restore takes every control plane and etcd host, and this run lacks {{ restore_left_out | join(', ') }}.
      Run it on all of them. Take a host that is gone out of the inventory, and see that it stays off.
  when: restore_left_out | length > 0
  run_once: true
