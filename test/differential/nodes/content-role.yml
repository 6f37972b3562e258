- hosts: all
  vars:
    scenario:
      files: [/opt/site, /etc/systemd/system/site.service]
      differences:
        - {field: [checksum_dest, checksum_src, md5sum], why: Slipway does not read a file again only to report a digest.}
        - {field: handler, why: It names a class of Ansible's.}
        - {task: '*Download', field: [msg, status_code], why: Whether the server says 304 depends on the second in which it is asked.}
  roles:
    - role: content
      content:
        https://raw.githubusercontent.com/scenarios/:
          {name: tools.tar.gz, path: /opt/site/tools, tag: tar}
        https://raw.githubusercontent.com/scenarios/programs/:
          {name: runner.amd64, path: /opt/site/sbin/runner, tag: install}
        https://raw.githubusercontent.com/scenarios/units/:
          {name: runtime.service, path: /opt/site/units, tag: file}
        unit: {name: site.service, path: /etc/systemd/system, tag: file, restart: site}
        config: {name: site.conf, path: /opt/site/etc, tag: template, restart: site}
        token: {name: "echo made > token", path: /opt/site/etc, tag: shell, creates: token}
  tasks:
    - meta: flush_handlers
    - name: Apply it again
      include_role: {name: content}
      vars:
        content:
          https://raw.githubusercontent.com/scenarios/:
            {name: tools.tar.gz, path: /opt/site/tools, tag: tar}
          config: {name: site.conf, path: /opt/site/etc, tag: template, restart: site}
