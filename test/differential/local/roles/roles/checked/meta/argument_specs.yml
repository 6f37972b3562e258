argument_specs:
  main:
    short_description: Set up a cluster
    options:
      version: {type: str, required: true, description: Of Kubernetes}
      cni: {choices: [calico, flannel], default: flannel}
      ports: {type: list, elements: int}
