import { InputError, SlipwayError } from '../../base/errors.ts';
import { Unknown } from '../../base/unknown.ts';
import { toBoolean } from '../../modules/types.ts';
import type { Setting } from '../../playbook/keywords.ts';
import type { Context } from '../../playbook/tree.ts';
import { type Data, Template } from '../../template/data.ts';
import { OMIT } from '../../template/omit.ts';
import { repr, str } from '../../template/python/str.ts';
import { resolve } from '../../template/render.ts';
import type { Scope } from '../../template/scope.ts';
import { isDict, type Value } from '../../template/value.ts';

/** A step's keywords, rendered when asked for. */
export class Settings {
  constructor(
    private readonly context: Context,
    private readonly scope: Scope,
  ) {}

  value(name: Setting): Value | undefined {
    const data = this.context.settings[name];
    const value = data === undefined ? null : resolve(data, this.scope);
    return value === null || value === OMIT ? undefined : value;
  }

  text(name: Setting): string | undefined {
    const value = this.value(name);
    return value === undefined || value === '' ? undefined : str(value);
  }

  flag(name: Setting): boolean | undefined {
    const value = this.value(name);
    return value === undefined ? undefined : asFlag(name, value);
  }

  number(name: Setting): number {
    return asNumber(name, this.value(name) ?? 0);
  }

  environment(): Record<string, string> {
    const entries = this.context.environment.flatMap((data) => {
      const variables = resolve(data, this.scope);
      if (isDict(variables)) return [...variables].filter(([, value]) => value !== OMIT);
      if (variables === null || variables === '' || variables === OMIT) return [];
      throw new InputError("'environment' must be a dictionary", { mend: 'Write `NAME: value` lines under it.' });
    });
    const odd = entries.find(([name]) => !/^[A-Za-z_]\w*$/.test(String(name)));
    if (odd) throw new InputError(`'${odd[0]}' cannot be the name of an environment variable`);
    return Object.fromEntries(entries.map(([name, value]) => [name, str(value)]));
  }
}

export function asFlag(name: string, value: Value): boolean {
  const flag = toBoolean(value);
  if (flag === undefined) throw new InputError(`'${name}' must be true or false, not ${repr(value)}`);
  return flag;
}

export function asNumber(name: string, value: Value): number {
  const number = Number(str(value));
  if (Number.isNaN(number)) throw new InputError(`'${name}' must be a number, not ${repr(value)}`);
  return number;
}

/** A name to show. One that cannot be rendered, such as a looping task's with `item` in it, is shown as written. */
export function displayText(data: Data, scope: Scope): string {
  if (Array.isArray(data)) return data.map((item) => displayText(item, scope)).join(',');
  try {
    return str(resolve(data, scope)).trim();
  } catch (error) {
    if (!(error instanceof SlipwayError || error instanceof Unknown)) throw error;
    return data instanceof Template ? data.source : '(not known)';
  }
}
