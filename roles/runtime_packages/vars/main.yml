# The packages that Slipway installed, each with its version. Preflight and a purge know by this file that there are any.
runtime_record: /var/lib/slipway/containerd-packages.json

runtime_uses_apt: "{{ ansible_facts.pkg_mgr == 'apt' }}"
runtime_package_specs: >-
  {{ runtime_packages | zip(runtime_packages.values() | map('string'))
  | map('join', '=' if runtime_uses_apt else '-') | map('regex_replace', '$', '*' if runtime_uses_apt else '') | list }}
