import { SlipwayError } from '../../base/errors.ts';
import { shownUrl } from '../../base/url.ts';
import { type Json, toJson } from '../../template/value.ts';
import { parseYamlValues } from '../../template/yaml/load.ts';
import { routeFor } from '../content/route.ts';
import type { ModuleContext } from '../module.ts';

export type Fields = { [key: string]: Json };

export const isFields = (json: Json | undefined): json is Fields =>
  typeof json === 'object' && json !== null && !Array.isArray(json);

export const fieldsOf = (json: Json | undefined): Fields => (isFields(json) ? json : {});

export const parseDocuments = (text: string, name: string): Json[] =>
  parseYamlValues(text, name).map((each) => toJson(each));

/** The YAML documents in a file on the host, or at a URL as the host sees it. */
export async function readDocuments(place: string, context: ModuleContext): Promise<Json[]> {
  if (/^https?:\/\//.test(place)) {
    const { fetcher } = await routeFor(context, place);
    return parseDocuments(await fetcher.text({ url: place }), shownUrl(place));
  }
  const bytes = await context.host.read(place);
  if (bytes) return parseDocuments(bytes.toString(), place);
  throw new SlipwayError(`The host has no file ${place}`, { mend: 'Copy it there first.' });
}

/** Dictionaries merge, and all else replaces. */
export function merged(base: Fields, over: Fields): Fields {
  const pairs = Object.entries(over).map(([key, value]): [string, Json] => {
    const old = base[key];
    return [key, isFields(value) && isFields(old) ? merged(old, value) : value];
  });
  return { ...base, ...Object.fromEntries(pairs) };
}
