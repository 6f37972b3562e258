dependencies: [cluster, runtime_tuning, extra_runtimes]
