- name: Make the login user's .kube folder
  file: { path: "~{{ login_user }}/.kube", state: directory, owner: "{{ login_user }}", mode: "0700" }

- name: Give the login user an admin kubeconfig
  copy:
    src: /etc/kubernetes/admin.conf
    remote_src: true
    dest: "~{{ login_user }}/.kube/config"
    owner: "{{ login_user }}"
    mode: "0600"
    backup: true
  no_log: true

- name: Keep an admin kubeconfig on the controller
  when: kubeconfig_path and inventory_hostname == kubeconfig_owner
  block:
    - name: Read the admin kubeconfig
      slurp: { src: /etc/kubernetes/admin.conf }
      register: admin_kubeconfig
      no_log: true

    - name: Make the controller's folder for it
      file: { path: "{{ kubeconfig_path | dirname }}", state: directory }
      delegate_to: localhost
      vars: { ansible_become: false }

    - name: Give the controller an admin kubeconfig
      copy:
        content: "{{ admin_kubeconfig.content | b64decode }}"
        dest: "{{ kubeconfig_path }}"
        mode: "0600"
        backup: true
      delegate_to: localhost
      vars: { ansible_become: false }
      no_log: true
