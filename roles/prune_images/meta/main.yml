# For its variables, without its preflight.
dependencies: [{ role: cluster, when: false }]
