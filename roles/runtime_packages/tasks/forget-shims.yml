# containerd notes where each container's shim lies, and abandons the container if it is not there at the next start.
# Without the note it looks the shim up again.
- name: Let running containers outlive their shim's path
  shell: >-
    grep -lsZ /containerd-shim-runc- /run/containerd/io.containerd.runtime.v2.task/*/*/shim-binary-path | xargs -0r rm
