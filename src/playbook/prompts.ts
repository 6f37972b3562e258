import { InputError } from '../base/errors.ts';
import { toBoolean } from '../modules/types.ts';
import { Fields, sourceOf } from './fields.ts';
import type { Prompt } from './tree.ts';

/** An answer is never a template, so `unsafe` always holds; a salt that is not given is random, of the hash's own size. */
const KEYS = ['name', 'prompt', 'default', 'private', 'confirm', 'encrypt', 'salt', 'salt_size', 'unsafe'];

export function promptsIn(play: Fields): Prompt[] {
  return play.items('vars_prompt').map(([entry, origin]) => {
    const fields = new Fields(entry, 'an entry of vars_prompt', origin).allow(KEYS);
    const name = fields.text('name');
    if (name === undefined)
      throw new InputError('This entry of vars_prompt has no name', { origin, mend: 'Add `name: VARIABLE`.' });
    return {
      name,
      question: sourceOf(fields.get('prompt')) ?? name,
      fallback: fields.get('default'),
      isPrivate: toBoolean(fields.text('private') ?? true) !== false,
      isConfirmed: toBoolean(fields.text('confirm') ?? false) === true,
      encrypt: fields.text('encrypt'),
      salt: fields.text('salt'),
      origin,
    };
  });
}
