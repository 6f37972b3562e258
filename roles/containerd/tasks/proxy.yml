# Without a proxy this empties the file first, so that a run which dies still owes the restart.
- name: Set containerd's proxy
  content:
    name: containerd_proxy
    manifest:
      - { name: proxy.env.j2, path: /etc/containerd/proxy.env, tag: j2t, mode: "0600", restart: containerd }
      - { name: http-proxy.conf, path: /etc/systemd/system/containerd.service.d, tag: file, restart: containerd }

- name: Leave no trace of the proxy
  when: not uses_proxy
  block:
    - name: Remove the proxy's drop-in
      file: { path: "{{ item }}", state: absent }
      loop:
        - "{{ receipts_dir }}/containerd_proxy"
        - /etc/systemd/system/containerd.service.d/http-proxy.conf

    - name: Reload systemd
      systemd: { daemon_reload: true }

    # Last, since preflight knows by this file that there is something to remove.
    - name: Remove the proxy's settings
      file: { path: /etc/containerd/proxy.env, state: absent }
