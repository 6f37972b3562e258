import { Vault } from '../base/vault/vault.ts';
import { type Data, isDataDict, Template } from './data.ts';
import { Float } from './value.ts';

/** A `!vault` value. Like any template it is worked out when read, so only a run that reads it needs the password. */
export class Encrypted extends Template {
  reveal(vault = new Vault()): string {
    const text = vault.open(this.source, this.origin).plain.toString();
    vault.keepSecret(text);
    return text;
  }
}

/** A smaller number is a count, and a shorter piece of a template is punctuation. */
const FEWEST_CHARACTERS = 4;

/** Notes every value of a decrypted file of variables as a secret. */
export function keepValuesSecret(data: Data, vault: Vault): void {
  if (typeof data === 'string') vault.keepSecret(data);
  else if (Array.isArray(data) || isDataDict(data)) for (const item of data.values()) keepValuesSecret(item, vault);
  else for (const text of textsOf(data)) if (text.length >= FEWEST_CHARACTERS) vault.keepSecret(text);
}

function textsOf(data: Data): string[] {
  if (data instanceof Template) return data.source.split(/\{\{.*?\}\}|\{%.*?%\}/s);
  if (data instanceof Float) return [String(data.value), data.written ?? ''];
  return typeof data === 'number' || typeof data === 'bigint' ? [String(data)] : [];
}
