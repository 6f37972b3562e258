const ACCESS_VARIABLE =
  /^ansible_(connection|host|port|user|password|timeout|private_key_file|host_key_checking|(become|sudo|su|ssh)(_.*)?)$/s;
const PUBLIC_HOST_KEY = /^ansible_ssh_host_key_\w+_public(_keytype)?$/;

/** Whether a variable says how a host is reached, or as whom. The user alone may set those. */
export function isAccessVariable(name: string): boolean {
  return ACCESS_VARIABLE.test(name) && !PUBLIC_HOST_KEY.test(name);
}
