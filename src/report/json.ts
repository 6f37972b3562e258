import { sortKeys } from '../base/json.ts';
import type { Json } from '../template/value.ts';
import { safeJson } from './text.ts';

/** JSON as Ansible prints what `debug` shows: sorted keys, four spaces. */
export function prettyJson(value: Json): string {
  return safeJson(JSON.stringify(value, sortKeys, 4));
}

/** JSON as Ansible prints a result: one line, with a space after each comma and colon. */
export function inlineJson(value: Json): string {
  return prettyJson(value).replace(/(,?)\n */g, (_, comma: string) => comma && ', ');
}
