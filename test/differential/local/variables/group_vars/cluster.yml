level: cluster
