# Ports, or whole protocols: 112 is VRRP, and 4 is IP in IP.
firewalld_openings_of:
  node: [10250/tcp, 10256/tcp, 30000-32767/tcp, 30000-32767/udp]
  control_plane: [6443/tcp]
  stacked_etcd: [2379-2380/tcp]
  vip: ["{{ control_plane_vip_port }}/tcp", 112]
  flannel: [8472/udp]
  calico: [179/tcp, 4]

firewalld_openings: >-
  {{ firewalld_openings_of.node + firewalld_openings_of[pod_network] | default([]) + firewalld_extra_ports
  + (firewalld_openings_of.control_plane if 'masters' in group_names else [])
  + (firewalld_openings_of.vip if 'masters' in group_names and control_plane_vip | default('') else [])
  + (firewalld_openings_of.stacked_etcd if 'masters' in group_names and not etcd_is_external else []) }}
