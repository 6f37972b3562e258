- name: Fetch the Kubernetes tools
  content: { name: kubernetes, src: content.yml, state: fetched }
