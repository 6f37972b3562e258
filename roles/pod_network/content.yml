bridge:
  name: bridge.conflist.j2
  path: /etc/cni/net.d/10-slipway.conflist
  tag: j2t
  when: &bridge pod_network == 'bridge'
# Alone, this would pass for a pod network, and make the node Ready.
loopback: { name: 99-loopback.conf, path: /etc/cni/net.d, tag: file, when: *bridge }
route-table: { name: pod-routes.j2, path: /etc/slipway/pod-routes, tag: j2t, restart: slipway-routes, when: *bridge }
route-script:
  name: slipway-routes
  path: /usr/local/sbin
  tag: file
  mode: "0755"
  restart: slipway-routes
  when: *bridge
route-unit:
  name: slipway-routes.service.j2
  path: /etc/systemd/system/slipway-routes.service
  tag: j2t
  restart: slipway-routes
  when: *bridge
