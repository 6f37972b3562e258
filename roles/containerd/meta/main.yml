dependencies: [cluster]
