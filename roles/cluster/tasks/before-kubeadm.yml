- name: Prepare for an enforcing SELinux
  include_tasks: selinux-labels.yml
  when: enforces_selinux

- name: Check that containerd is fit for Kubernetes
  containerd_check: { pause_image: "{{ pause_image }}" }
  when: not this_node.is_member and not ansible_check_mode

- name: Take the images from the bundle
  include_tasks: load-images.yml
  when: uses_bundle is defined

- name: Route to the other nodes' pods
  systemd: { name: slipway-routes, state: started }
  when: pod_network == 'bridge'
