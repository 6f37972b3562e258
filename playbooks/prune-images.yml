# Removes the images that nothing uses. No preflight: a node with a full disk is what it is for.
- name: Prune images
  hosts: masters:workers
  become: true
  gather_facts: false
  # The last task judges how many nodes may be missing.
  ignore_unreachable: true
  roles: [prune_images]
