/** Keywords of which the innermost wins. */
export const SETTINGS = [
  'any_errors_fatal',
  'become',
  'become_exe',
  'become_flags',
  'become_method',
  'become_user',
  'check_mode',
  'connection',
  'delegate_facts',
  'delegate_to',
  'diff',
  'ignore_errors',
  'ignore_unreachable',
  'no_log',
  'notify',
  'port',
  'remote_user',
  'run_once',
  'throttle',
  'timeout',
] as const;
export type Setting = (typeof SETTINGS)[number];

/** What plays, roles, imports, blocks and tasks all take. `collections` needs no effect: every module has a short name. */
export const INHERITED = [...SETTINGS, 'name', 'when', 'tags', 'vars', 'environment', 'module_defaults', 'collections'];

export const BLOCK = [...INHERITED, 'block', 'rescue', 'always'];

export const TASK = [
  ...INHERITED,
  'action',
  'args',
  'async',
  'changed_when',
  'delay',
  'failed_when',
  'listen',
  'local_action',
  'loop',
  'loop_control',
  'poll',
  'register',
  'retries',
  'until',
];

export const OVERLAP = ['id', 'after'];

export const PLAY = [
  ...INHERITED,
  ...OVERLAP,
  'fact_path',
  'force_handlers',
  'gather_facts',
  'gather_subset',
  'gather_timeout',
  'handlers',
  'hosts',
  'lock',
  'max_fail_percentage',
  'order',
  'post_tasks',
  'pre_tasks',
  'roles',
  'serial',
  'strategy',
  'tasks',
  'user',
  'vars_files',
  'vars_prompt',
];

export const META_ACTIONS = [
  'clear_facts',
  'clear_host_errors',
  'end_batch',
  'end_host',
  'end_play',
  'end_role',
  'flush_handlers',
  'noop',
  'refresh_inventory',
  'reset_connection',
] as const;
export type MetaAction = (typeof META_ACTIONS)[number];
