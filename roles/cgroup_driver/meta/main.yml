dependencies: [cluster, runtime_tuning]
