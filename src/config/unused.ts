import { didYouMean } from '../base/suggest.ts';
import type { Warning } from './config.ts';
import type { Entry } from './config-file.ts';
import { HARMLESS, HARMLESS_SECTIONS, LACKING } from './other-settings.ts';
import { parseBoolean, text } from './readers.ts';
import { SETTINGS } from './settings.ts';

const USED_KEYS = Object.values(SETTINGS).flatMap(({ keys }) => keys);
const KNOWN_KEYS = [...USED_KEYS, ...[HARMLESS, ...LACKING].flatMap(({ keys }) => keys)];

/** A warning for each setting from which its author expects an effect that it will not have. */
export function unusedSettings(entries: readonly Entry[], env: NodeJS.ProcessEnv): Warning[] {
  const inFile = entries.flatMap((entry) => {
    const message = faultOf(entry);
    return message ? [{ message, origin: entry.origin }] : [];
  });
  const inEnvironment = LACKING.flatMap(({ variables, neutral }) =>
    variables.filter((name) => asksForMore(env[name], neutral)).map((name) => ({ message: unsupported(name) })),
  );
  return [...inFile, ...inEnvironment];
}

function faultOf({ section, key, value }: Entry): string | undefined {
  const name = `${section}.${key}`;
  const lacking = LACKING.find(({ keys }) => keys.includes(name));
  if (lacking) return asksForMore(value, lacking.neutral) ? unsupported(key) : undefined;
  if (USED_KEYS.includes(name) && /\s#/.test(value) && key !== 'ansible_managed') {
    return `The # and what follows it are part of the value of ${key}. To make it a comment, start it with ';'.`;
  }
  if (KNOWN_KEYS.includes(name) || HARMLESS_SECTIONS.test(section)) return undefined;
  return `[${section}] has no setting '${key}', so this line has no effect. ${hintFor(section, key) ?? ''}`.trim();
}

function asksForMore(value: string | undefined, neutral: readonly string[]): boolean {
  return !!value && !neutral.includes(String(parseBoolean(value) ?? text(value)));
}

function unsupported(name: string): string {
  return `Slipway does not support ${name}, and runs as if it were not set.`;
}

function hintFor(section: string, key: string): string | undefined {
  const known = KNOWN_KEYS.map((name) => name.split('.'));
  const home = known.find(([, name]) => name === key)?.[0];
  if (home) return `It belongs in [${home}].`;
  const siblings = known.flatMap(([owner, name = '']) => (owner === section ? [name] : []));
  const longer = siblings.find((name) => name.endsWith(`_${key}`));
  return longer ? `Did you mean '${longer}'?` : didYouMean(key.replace(/^ansible_/, ''), siblings);
}
