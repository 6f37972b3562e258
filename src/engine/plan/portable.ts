/** A value as JSON without the project's folder in it, so that it is the same in every checkout. */
export function portableJson(value: unknown, folder: string): string {
  const json = JSON.stringify(value);
  if (folder === '/') return json;
  const literal = JSON.stringify(folder)
    .slice(1, -1)
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return json.replace(new RegExp(`${literal}(?![\\w.@-])`, 'g'), '\0');
}
