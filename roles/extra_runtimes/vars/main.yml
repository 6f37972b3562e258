# Runtimes that come in one archive or package may each list it.
each_runtime: "{{ (containerd_runtimes or {}).values() | select | list }}"
handler_packages: "{{ each_runtime | map(attribute='packages', default=[]) | flatten | unique }}"
handler_manifest: "{{ each_runtime | map(attribute='content', default=[]) | flatten | unique }}"
