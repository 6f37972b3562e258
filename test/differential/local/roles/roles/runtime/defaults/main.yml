runtime_default: default
shared: runtime
