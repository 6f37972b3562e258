import { parseNames } from './settings.ts';

/** Sections that are wholly about Ansible's looks, its other programs or its own ways to connect. */
export const HARMLESS_SECTIONS =
  /^(DEFAULT|colors|diff|galaxy|galaxy_server\..*|callback_.*|(persistent|paramiko|netconf)_connection|accelerate|selinux)$/;

/** Settings about Python, Ansible's own workings or its output. A run's result is the same without them. */
export const HARMLESS = parseNames(`
  action_warnings command_warnings deprecation_warnings devel_warning system_warnings localhost_warning
  jinja2_native_warning duplicate_dict_key string_conversion_action collections_on_ansible_version_mismatch
  nocows cow_selection cowpath cow_whitelist cowsay_enabled_stencils nocolor force_color verbosity verbose_to_stderr
  stdout_callback callback_whitelist callbacks_enabled callback_plugins bin_ansible_callbacks callback_result_format
  callback_format_pretty check_mode_markers display_args_to_stdout display_failed_stderr show_custom_stats
  show_per_host_start show_task_path_on_failure max_diff_size log_filter no_target_syslog syslog_facility
  interpreter_python module_compression module_lang module_set_locale module_utils python_module_rlimit_nofile
  pipelining local_tmp remote_tmp system_tmpdirs async_dir keep_remote_files allow_world_readable_tmpfiles
  common_remote_group admin_users internal_poll_interval poll_interval use_persistent_connections
  retry_files_enabled retry_files_save_path strategy_plugins collections_path collections_paths collections_scan_sys_path
  fact_caching_connection fact_caching_prefix fact_caching_timeout gather_timeout gather_subset
  privilege_escalation.agnostic_become_prompt connection.pipelining
  ssh_connection.pipelining ssh_connection.control_path ssh_connection.control_path_dir ssh_connection.usetty
  ssh_connection.scp_if_ssh ssh_connection.transfer_method ssh_connection.sftp_batch_mode ssh_connection.scp_executable
  ssh_connection.sftp_executable ssh_connection.scp_extra_args ssh_connection.sftp_extra_args
  inventory.enable_plugins inventory.cache inventory.cache_plugin inventory.cache_connection inventory.cache_prefix
  inventory.cache_timeout inventory.unparsed_is_failed inventory.any_unparsed_is_failed
  inventory.inventory_unparsed_warning
`);

/** Settings that would change a run and that Slipway lacks, each with the values, if any, that ask for nothing new. */
export const LACKING = Object.entries({
  'action_plugins ACTION_PLUGINS': [],
  'become_plugins BECOME_PLUGINS': [],
  'cache_plugins CACHE_PLUGINS': [],
  'connection_plugins CONNECTION_PLUGINS': [],
  'filter_plugins FILTER_PLUGINS': [],
  'inventory_plugins INVENTORY_PLUGINS': [],
  'lookup_plugins LOOKUP_PLUGINS': [],
  'test_plugins TEST_PLUGINS': [],
  'vars_plugins VARS_PLUGINS': [],
  'vars_plugins_enabled VARS_ENABLED': ['host_group_vars'],
  'run_vars_plugins RUN_VARS_PLUGINS': ['demand', 'start'],
  'precedence PRECEDENCE': [],
  'playbook_vars_root PLAYBOOK_VARS_ROOT': ['top'],
  'playbook_dir PLAYBOOK_DIR': [],
  'private_role_vars PRIVATE_ROLE_VARS': ['false'],
  'yaml_valid_extensions YAML_FILENAME_EXT': [],
  home: ['~/.ansible'],
  allow_unsafe_lookups: ['false'],
  'jinja2_extensions JINJA2_EXTENSIONS': [],
  'jinja2_native JINJA2_NATIVE': ['false'],
  'null_representation NULL_REPRESENTATION': [],
  'error_on_undefined_vars ERROR_ON_UNDEFINED_VARS': ['true'],
  'error_on_missing_handler ERROR_ON_MISSING_HANDLER': ['true'],
  'invalid_task_attribute_failed INVALID_TASK_ATTRIBUTE_FAILED': ['true'],
  'enable_task_debugger ENABLE_TASK_DEBUGGER': ['false'],
  'task_timeout TASK_TIMEOUT': ['false'],
  'no_log NO_LOG': ['false'],
  'executable EXECUTABLE': ['/bin/sh'],
  module_name: ['command'],
  'module_args MODULE_ARGS': [],
  'fact_caching CACHE_PLUGIN': ['memory'],
  'fact_path FACT_PATH': ['/etc/ansible/facts.d'],
  'facts_modules FACTS_MODULES': ['smart'],
  'force_valid_group_names TRANSFORM_INVALID_GROUP_CHARS': ['never', 'ignore', 'false'],
  'inventory.host_pattern_mismatch HOST_PATTERN_MISMATCH': ['warning', 'ignore'],
  'inventory.export INVENTORY_EXPORT': ['false'],
  'privilege_escalation.become_allow_same_user BECOME_ALLOW_SAME_USER': ['false'],
  'connection.retries ssh_connection.retries SSH_RETRIES': ['false'],
  'ssh_connection.pkcs11_provider PKCS11_PROVIDER': [],
}).map(([names, neutral]: [string, string[]]) => ({ ...parseNames(names), neutral }));
