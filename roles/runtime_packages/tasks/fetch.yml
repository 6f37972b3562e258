- name: Update the package lists
  apt: { update_cache: true }
  when: runtime_uses_apt

- name: Download the runtime's packages
  command:
    argv: "{{ (by_apt if runtime_uses_apt else by_dnf) + runtime_package_specs }}"
  vars:
    by_apt:
      [
        apt-get,
        -qy,
        --download-only,
        --allow-change-held-packages,
        --allow-downgrades,
        --no-install-recommends,
        install,
      ]
    by_dnf: [dnf, -qy, --refresh, install, --downloadonly]
