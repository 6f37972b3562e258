- name: Make the folder for keyrings
  file: { path: "{{ kubernetes_keyring | dirname }}", state: directory, mode: "0755" }

# Fetched every time, since upstream extends the key before it expires.
- name: Fetch the repository's key
  get_url:
    url: "{{ kubernetes_repository }}/deb/Release.key"
    dest: "{{ kubernetes_keyring }}"
    mode: "0644"
    force: true

- name: Add the repository
  copy:
    content: "deb [signed-by={{ kubernetes_keyring }}] {{ kubernetes_repository }}/deb/ /\n"
    dest: /etc/apt/sources.list.d/kubernetes.list
    mode: "0644"
  register: repository
