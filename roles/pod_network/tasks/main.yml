# The last phase starts it: the tools that it needs come from the system phase, which runs beside this one.
- name: Bring the routes back at every boot
  systemd: { name: slipway-routes, enabled: true }
