import { SlipwayError } from '../../base/errors.ts';
import { loads } from '../../template/python/json.ts';
import type { Plain } from '../../template/value.ts';
import type { Facts, Snapshot } from './snapshot.ts';

/** What the host's own `.fact` files hold or print, as JSON or INI. */
export function localFacts(snapshot: Snapshot): Facts {
  const entries = [...snapshot.sections].flatMap(([section, text]) => {
    const name = /^local\/(.*)\.fact$/.exec(section)?.[1];
    return name === undefined ? [] : [[name, parseFact(text) ?? `${name}.fact is neither JSON nor INI`]];
  });
  return { local: Object.fromEntries(entries) };
}

function parseFact(text: string): Plain {
  try {
    return loads(text);
  } catch (error) {
    if (error instanceof SlipwayError) return parseIni(text);
    throw error;
  }
}

function parseIni(text: string): Plain {
  const sections = new Map<string, Map<string, string>>();
  let current: Map<string, string> | undefined;
  for (const line of text.split('\n').map((each) => each.trim())) {
    const [, title] = /^\[(.+)\]$/.exec(line) ?? [];
    const [, key, value = ''] = /^(.+?)\s*[=:]\s*(.*)$/.exec(line) ?? [];
    if (/^([#;]|$)/.test(line)) continue;
    if (title) {
      current = new Map();
      sections.set(title, current);
    } else if (key && current) current.set(key.toLowerCase(), value);
    else return undefined;
  }
  return sections;
}
