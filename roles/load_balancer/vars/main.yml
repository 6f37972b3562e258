balancer: "{{ cluster_layout.balancer }}"
# Slipway knows its own configs by this line.
balancer_heading: "# Written by Slipway for the Kubernetes API on {{ balancer.address }}:{{ balancer.port }}."
