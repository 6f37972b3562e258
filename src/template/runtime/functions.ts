import { type Builtin, type Call, callable, Instance, Registry, takes } from '../builtin.ts';
import { UndefinedError } from '../errors.ts';
import { runLookup } from '../lookups/run.ts';
import { dictOf } from '../methods/dict.ts';
import { truthy } from '../python/compare.ts';
import { DateTime, localOffset, strftime } from '../python/datetime.ts';
import { range } from '../python/itertools.ts';
import { str } from '../python/str.ts';
import { asInt, asText } from '../python/types.ts';
import { Undefined } from '../undefined.ts';
import type { Value } from '../value.ts';

/** The one object whose attributes `{% set %}` may change. */
export class Namespace extends Instance {}

function query(_: null, { args: [name = null, ...terms], kwargs, scope }: Call): Value[] {
  const options = new Map(kwargs);
  options.delete('wantlist');
  return runLookup(asText(name), terms, options, scope);
}

function lookup(_: null, call: Call): Value {
  const found = query(null, call);
  if (truthy(call.kwargs.get('wantlist') ?? false)) return found;
  if (found.length === 0) return call.kwargs.has('errors') ? null : found;
  if (found.every((item) => typeof item === 'string')) return found.join(',');
  return found.length === 1 ? (found[0] ?? null) : found;
}

function cycler(_: null, { args }: Call): Value {
  let position = 0;
  const cycle = new Instance('<cycler>');
  const moveTo = (next: number): Value => {
    const left = args[position] ?? null;
    position = next % args.length;
    cycle.set('current', args[position] ?? null);
    return left;
  };
  moveTo(0);
  cycle.set(
    'next',
    callable('next', '', () => moveTo(position + 1)),
  );
  const reset = () => {
    moveTo(0);
    return null;
  };
  return cycle.set('reset', callable('reset', '', reset));
}

export const FUNCTIONS = new Registry<Builtin<null>>('function', () => [
  {
    lookup,
    query,
    q: query,
    cycler,
    dict: (_, call) => dictOf(call),
    namespace: (_, call) => new Namespace('<namespace>', Object.fromEntries(dictOf(call))),
    range: takes('start stop? step?', (_, start, stop = null, step = 1) => {
      return stop === null ? range(0, asInt(start), 1) : range(asInt(start), asInt(stop), asInt(step));
    }),
    joiner: takes('sep?', (_, separator = ', ') => {
      let calls = 0;
      return callable('joiner', '', () => (calls++ ? separator : ''));
    }),
    now: takes('utc? fmt?', (_, utc = false, format = null) => {
      const time = Date.now();
      const offset = truthy(utc) ? 0 : localOffset(time);
      return format ? strftime(asText(format), time, offset) : new DateTime(time, offset);
    }),
    undef: takes(
      'hint?',
      (_, hint = 'A mandatory variable has not been set') => new Undefined(() => new UndefinedError(str(hint))),
    ),
  },
]);
