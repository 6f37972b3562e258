/** Keywords that playbooks still have, but that Ansible has dropped or Slipway lacks, each with what to do. */
export const RETIRED_KEYWORDS: ReadonlyMap<string, string> = new Map([
  ['sudo', 'Write `become` instead.'],
  ['sudo_user', 'Write `become_user` instead.'],
  ['sudo_pass', 'Set the variable ansible_become_password instead.'],
  ['su', 'Write `become` instead.'],
  ['su_user', 'Write `become_user` instead.'],
  ['always_run', 'Write `check_mode: false` instead.'],
  ['static', 'Use import_tasks or include_tasks instead.'],
  ['first_available_file', 'Write `with_first_found` instead.'],
  ['debugger', 'Slipway has no debugger. Remove it.'],
]);
