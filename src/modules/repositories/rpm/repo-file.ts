// A .repo file is INI: a section for each repository, in which an indented line continues a value.

export type Settings = ReadonlyMap<string, string>;

const sectionsOf = (text: string) => text.split(/^(?=\[)/m);
const isNamed = (section: string, id: string) => section.startsWith(`[${id}]`);

export const hasRepositories = (text: string) => /^\[/m.test(text);

export function withoutRepository(text: string, id: string): string {
  return sectionsOf(text)
    .filter((section) => !isNamed(section, id))
    .join('');
}

/** A section that has these settings already stays as it is written, and so do all others. */
export function withRepository(text: string, id: string, settings: Settings): string {
  const wanted = format(id, settings);
  const current = sectionsOf(text).find((section) => isNamed(section, id));
  if (current !== undefined && format(id, parse(current)) === wanted) return text;
  const rest = withoutRepository(text, id);
  return rest === '' ? wanted : `${rest.trimEnd()}\n\n${wanted}`;
}

function format(id: string, settings: Settings): string {
  const names = [...settings.keys()].sort();
  const lines = names.map(
    (name) =>
      `${name} = ${settings
        .get(name)
        ?.trim()
        .replace(/\s*\n\s*/g, '\n\t')}\n`,
  );
  return `[${id}]\n${lines.join('')}\n`;
}

function parse(section: string): Settings {
  const settings = section.replace(/^\s*[#;].*\n?/gm, '').matchAll(/^(\w+)[ \t]*[=:](.*(?:\n[ \t]+\S.*)*)/gm);
  return new Map([...settings].map(([, name = '', value = '']) => [name.toLowerCase(), value]));
}
