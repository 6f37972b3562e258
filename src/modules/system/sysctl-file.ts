/** The key and value of a line that sets one. */
function settingOf(line: string): [string, string] | undefined {
  const [, key, value = ''] = /^([^#;=][^=]*?)\s*=\s*(.*)$/.exec(line.trim()) ?? [];
  return key === undefined ? undefined : [key, value];
}

export function settingsOf(text: string): Map<string, string> {
  return new Map(
    text
      .split('\n')
      .map(settingOf)
      .filter((setting) => setting !== undefined),
  );
}

/** The file with `name` set, or without it. As in Ansible, every setting becomes one line of `key=value`. */
export function withSetting(text: string, name: string, value: string | undefined): string {
  const pending = settingsOf(text);
  if (value === undefined) pending.delete(name);
  else pending.set(name, value);
  const take = (key: string) => {
    const line = pending.has(key) ? `${key}=${pending.get(key)}\n` : '';
    pending.delete(key);
    return line;
  };
  const lines = (text.match(/[^\n]*\n|[^\n]+/g) ?? []).map((line) => {
    const [key] = settingOf(line) ?? [];
    return key === undefined ? `${line.trim()}\n` : take(key);
  });
  return lines.join('') + take(name);
}
