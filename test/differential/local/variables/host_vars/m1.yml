b: host_vars
