// biome-ignore lint/suspicious/noControlCharactersInRegex: finds colour codes
const COLOR_CODE = /\x1b\[[\d;]*[mK]/g;
/** Control characters but the line feed, line separators, and the marks that reorder text. */
const UNSAFE = /(?!\n)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Foreign text as lines that a terminal shows and does not obey. Colours are dropped; other controls are spelt out. */
export function safeLines(text: string): string[] {
  return text
    .replace(COLOR_CODE, '')
    .replace(/\r+\n?/g, '\n')
    .replaceAll('\t', '    ')
    .replace(UNSAFE, spell)
    .trimEnd()
    .split('\n');
}

export function safeLine(text: string): string {
  return safeLines(text).join(' ');
}

/** JSON text escapes most control characters itself. This escapes the rest, and it stays the same JSON. */
export function safeJson(json: string): string {
  return json.replace(UNSAFE, spell);
}

function spell(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

export function indent(lines: readonly string[], width = 2): string[] {
  return lines.map((line) => line && ' '.repeat(width) + line);
}

export function joinLines(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}
