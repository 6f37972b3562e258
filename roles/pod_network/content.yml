bridge: { name: bridge.conflist.j2, path: /etc/cni/net.d/10-slipway.conflist, tag: j2t }
loopback: { name: 99-loopback.conf, path: /etc/cni/net.d, tag: file }
route-table: { name: pod-routes.j2, path: /etc/slipway/pod-routes, tag: j2t, restart: slipway-routes }
route-script: { name: slipway-routes, path: /usr/local/sbin, tag: file, mode: "0755", restart: slipway-routes }
route-unit:
  name: slipway-routes.service.j2
  path: /etc/systemd/system/slipway-routes.service
  tag: j2t
  restart: slipway-routes
