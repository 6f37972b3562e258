# A package manager would take those others away too.
- name: Ask whether other packages need the runtime's
  command:
    argv: "{{ (['dpkg', '--dry-run', '--force-hold', '--remove'] if runtime_uses_apt else ['rpm', '--erase', '--test']) + leaving }}"
  environment: { LC_ALL: C }
  register: runtime_removal
  check_mode: false
  changed_when: false
  failed_when: false

- name: Leave the packages that others need
  debug:
    msg: "{{ leaving | join(', ') }} stay, since other packages need them: {{ runtime_removal.stderr }}"
  when: runtime_removal.stderr is search('dependency problems|is needed by')

- when: runtime_removal.stderr is not search('dependency problems|is needed by')
  block:
    # Not every package stops its daemon, and a link to its unit would stay behind.
    - name: Turn the packages' containerd off
      services_off: { names: [containerd] }

    - import_tasks: forget-shims.yml
      when: not purges | default(false)

    # containerd's config belongs to Debian's package too, so only a reset may purge that.
    - name: Remove the runtime's debs
      apt:
        {
          name: "{{ leaving }}",
          state: absent,
          purge: "{{ purges | default(false) }}",
          allow_change_held_packages: true,
        }
      when: runtime_uses_apt

    - name: Remove the runtime's rpms
      dnf: { name: "{{ leaving }}", state: absent }
      when: not runtime_uses_apt
