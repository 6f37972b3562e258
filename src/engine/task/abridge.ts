import type { Json } from '../../template/value.ts';

/** Far above what anyone reads. Escaped for a terminal or for JSON, text may grow sixfold. */
const MOST_CHARACTERS = 4_000_000;
const KEPT_CHARACTERS = 10_000;
const KEPT_LINES = 100;

export function isHuge(text: unknown): boolean {
  return typeof text === 'string' && text.length > MOST_CHARACTERS;
}

/** Text for a report: of a huge one, only the two ends. Mask it first, as a cut could leave half a secret. */
export function abridgedText(text: string): string {
  if (!isHuge(text)) return text;
  const gap = gapOf(text.length - 2 * KEPT_CHARACTERS, 'characters');
  // A slice would keep the whole text alive.
  return structuredClone(`${text.slice(0, KEPT_CHARACTERS)}\n${gap}\n${text.slice(-KEPT_CHARACTERS)}`);
}

/** Abridges each text, and each list of lines. */
export function abridged(json: Json): Json {
  if (typeof json === 'string') return abridgedText(json);
  if (json === null || typeof json !== 'object') return json;
  if (!Array.isArray(json)) return Object.fromEntries(Object.entries(json).map(([key, item]) => [key, abridged(item)]));
  const characters = json.reduce<number>((sum, item) => sum + (typeof item === 'string' ? item.length + 1 : 0), 0);
  const leftOut = json.length - 2 * KEPT_LINES;
  if (characters <= MOST_CHARACTERS || leftOut <= 0) return json.map(abridged);
  return [...json.slice(0, KEPT_LINES), gapOf(leftOut, 'lines'), ...json.slice(-KEPT_LINES)].map(abridged);
}

function gapOf(count: number, unit: string): string {
  return `(${count} ${unit} are left out)`;
}
