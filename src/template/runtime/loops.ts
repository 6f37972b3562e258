import { Callable } from '../builtin.ts';
import { fail } from '../errors.ts';
import { nested, spend } from '../limits.ts';
import { equals, truthy } from '../python/compare.ts';
import { iterate } from '../python/types.ts';
import type { For } from '../syntax/tree.ts';
import type { Key, Value } from '../value.ts';
import { compute } from './expressions.ts';
import type { Frame } from './frame.ts';
import { assign, execute, Output } from './statements.ts';

/** The `loop` variable. Attributes are worked out when read, since most loops read none. */
class Loop extends Callable {
  index = 0;
  #lastSeen: Value | undefined;

  constructor(
    private readonly items: readonly Value[],
    private readonly depth: number,
    recurse: (items: Value) => string,
  ) {
    super('loop', ({ args: [children = null] }) => recurse(children));
  }

  override get(name: Key): Value | undefined {
    const { index, items, depth } = this;
    switch (name) {
      case 'index':
        return index + 1;
      case 'index0':
        return index;
      case 'revindex':
        return items.length - index;
      case 'revindex0':
        return items.length - index - 1;
      case 'first':
        return index === 0;
      case 'last':
        return index === items.length - 1;
      case 'length':
        return items.length;
      case 'depth':
        return depth + 1;
      case 'depth0':
        return depth;
      case 'previtem':
        return items[index - 1];
      case 'nextitem':
        return items[index + 1];
      case 'cycle':
        return new Callable(name, ({ args }) =>
          args.length ? (args[index % args.length] ?? null) : fail('loop.cycle needs values'),
        );
      case 'changed':
        return new Callable(name, ({ args }) => this.#changed([...args]));
      default:
        return undefined;
    }
  }

  #changed(values: Value): boolean {
    const previous = this.#lastSeen;
    this.#lastSeen = values;
    return previous === undefined || !equals(previous, values);
  }
}

export function runLoop(node: For, iterable: Value, frame: Frame, output: Output, depth = 0): void {
  const frameFor = (item: Value) => {
    const inner = frame.child();
    assign(node.target, item, inner);
    return inner;
  };
  const all = iterate(iterable);
  spend(all.length);
  const items = all.filter((item) => !node.cond || truthy(compute(node.cond, frameFor(item))));
  const loop = new Loop(items, depth, (children) => {
    if (!node.recursive) fail('This loop cannot be called', "Add 'recursive' to its for tag.");
    const inner = new Output();
    nested(() => runLoop(node, children, frame, inner, depth + 1));
    return inner.text;
  });
  for (const item of items) {
    const inner = frameFor(item);
    inner.locals.set('loop', loop);
    execute(node.body, inner, output);
    loop.index++;
  }
  if (items.length === 0 && node.else_) execute(node.else_, frame.child(), output);
}
