import { allowOptions, Callable } from '../builtin.ts';
import { fail } from '../errors.ts';
import { nested } from '../limits.ts';
import { tuple } from '../python/types.ts';
import { type Argument, type Body, nodesIn } from '../syntax/tree.ts';
import { missing } from '../undefined.ts';
import { compute } from './expressions.ts';
import type { Frame } from './frame.ts';
import { capture } from './statements.ts';

export function defineMacro(name: string, parameters: readonly Argument[], body: Body, frame: Frame): Callable {
  const names = parameters.map(({ keyword, value }) => {
    return keyword ?? (value.typename === 'Symbol' ? value.value : fail(`The parameters of '${name}' must be names`));
  });
  const mentions = (word: string) => nodesIn(body).some((node) => node.typename === 'Symbol' && node.value === word);

  return new Callable(name, ({ args, kwargs }) => {
    const inner = frame.child();
    const extra = new Map(kwargs);
    for (const [index, parameter] of [...names, 'caller'].entries()) {
      let value = index < Math.min(args.length, names.length) ? args[index] : extra.get(parameter);
      if (index >= args.length || parameter === 'caller') extra.delete(parameter);
      const declared = parameters[index];
      if (value === undefined)
        value = declared?.keyword ? compute(declared.value, inner) : missing(`'${name}' was not given '${parameter}'`);
      inner.locals.set(parameter, value);
    }
    if (args.length > names.length && !mentions('varargs')) fail(`'${name}' takes at most ${names.length} arguments`);
    if (extra.size > 0 && !mentions('kwargs')) allowOptions(name, extra, names.slice(args.length));
    inner.locals.set('varargs', tuple(args.slice(names.length))).set('kwargs', extra);
    return nested(() => capture(body, inner));
  });
}
