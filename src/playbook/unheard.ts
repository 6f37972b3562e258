import { InputError } from '../base/errors.ts';
import { didYouMean } from '../base/suggest.ts';
import { type Leaf, leavesOf, type Play } from './tree.ts';

/** The names under which a handler with this name can be notified. */
export function handlerNames(name: string, { context }: Leaf): string[] {
  return [name, ...context.roles.slice(-1).map((role) => `${role.name} : ${name}`)];
}

export function noSuchHandler(topic: string, known: readonly string[], { origin }: Leaf): InputError {
  return new InputError(`There is no handler '${topic}'`, {
    origin,
    mend: didYouMean(topic, known) ?? 'Add it under `handlers`.',
  });
}

/** Each `notify` that no handler will hear. It fails its task only if that changes something, so a run may get by. */
export function unheardNotices({ sections, handlers }: Play): InputError[] {
  const leaves = [...leavesOf(sections.flat()), ...handlers];
  const mayGainHandlers = leaves.some(({ kind }) => kind === 'include');
  if (mayGainHandlers || handlers.some(({ name }) => typeof name === 'object')) return [];
  const known = handlers.flatMap((handler) => [
    ...(handler.name === undefined ? [] : handlerNames(String(handler.name), handler)),
    ...handler.context.listen,
  ]);
  return leaves.flatMap((leaf) =>
    [leaf.context.settings.notify]
      .flat()
      .flatMap((topic) =>
        typeof topic === 'string' && !known.includes(topic) ? noSuchHandler(topic, known, leaf) : [],
      ),
  );
}
