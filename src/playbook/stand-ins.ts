/** Modules that playbooks use and Slipway lacks, each with what does the same job. */
export const STAND_INS: ReadonlyMap<string, string> = new Map([
  ['synchronize', 'Use `copy`, which takes directories; between hosts, `fetch` or `slurp` first.'],
  ['assemble', 'Use `copy` with `content: "{{ lookup(\'file\', ...) }}"`, or a template that includes the parts.'],
  ['known_hosts', 'Use `lineinfile` on the known_hosts file.'],
  ['locale_gen', 'Use `lineinfile` on /etc/locale.gen, and run locale-gen in a handler.'],
  ['openssh_keypair', 'Use `user` with `generate_ssh_key`, or run ssh-keygen with `command` and `creates`.'],
  ['seboolean', 'Run `setsebool -P` with `command`.'],
  ['debconf', 'Run debconf-set-selections with `command` and `stdin`.'],
  ['expect', 'Give the answers to `command` as `stdin`.'],
]);
