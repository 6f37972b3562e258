import { type Call, Callable, Instance } from '../builtin.ts';
import { fail } from '../errors.ts';
import { applyFilter } from '../filters/registry.ts';
import { callMethod } from '../methods/registry.ts';
import { getItem, slice } from '../python/access.ts';
import { truthy } from '../python/compare.ts';
import { COMPARISONS, operate } from '../python/operators.ts';
import { asDict, asKey, iterate, tuple, typeName } from '../python/types.ts';
import { gather, made } from '../size.ts';
import type { Application, Argument, Expression, FunCall } from '../syntax/tree.ts';
import { applyTest } from '../tests/registry.ts';
import { defined, isUndefined, NO_ELSE, orUndefined } from '../undefined.ts';
import type { Dict, Value } from '../value.ts';
import type { Frame } from './frame.ts';
import { FUNCTIONS } from './functions.ts';
import { defineMacro } from './macros.ts';
import { capture } from './statements.ts';

const ASKS_IF_DEFINED = /^(?:ansible\.builtin\.)?(?:default|d|defined|undefined)$/;

export function compute(node: Expression, frame: Frame): Value {
  switch (node.typename) {
    case 'Literal':
    case 'TemplateData':
      return node.value;
    case 'Symbol':
      return frame.get(node.value);
    case 'Attribute':
      return getItem(compute(node.target, frame), node.name);
    case 'Item':
      return getItem(compute(node.target, frame), compute(node.key, frame));
    case 'Filter':
      return applyFilter(subjectOf(node, frame), callOf(node.name, node.args, frame));
    case 'Test':
      return applyTest(subjectOf(node, frame), callOf(node.name, node.args, frame));
    case 'FunCall':
      return call(node, frame);
    case 'Slice':
      return slice(
        compute(node.target, frame),
        node.bounds.map((bound) => bound && compute(bound, frame)),
      );
    case 'Array':
      return gather(node.children, (child) => compute(child, frame));
    case 'Tuple':
      return tuple(gather(node.children, (child) => compute(child, frame)));
    case 'Dict':
      return made(new Map(node.pairs.map(([key, item]) => [asKey(compute(key, frame)), compute(item, frame)])));
    case 'InlineIf':
      if (truthy(compute(node.cond, frame))) return compute(node.body, frame);
      return node.else_ ? compute(node.else_, frame) : NO_ELSE;
    case 'Or':
    case 'And': {
      const left = compute(node.left, frame);
      return truthy(left) === (node.typename === 'Or') ? left : compute(node.right, frame);
    }
    case 'Not':
      return !truthy(compute(node.target, frame));
    case 'Neg':
    case 'Pos':
      return operate(node.typename === 'Neg' ? '-' : '+', 0, compute(node.target, frame));
    case 'Binary': {
      // As with filters, what is undefined is passed on for a later `default` or `first_found` to deal with.
      const [left, right] = [compute(node.left, frame), compute(node.right, frame)];
      return [left, right].find((side) => isUndefined(side) && side !== NO_ELSE) ?? operate(node.operator, left, right);
    }
    case 'Compare': {
      let right = compute(node.first, frame);
      return node.rest.every(([operator, operand]) => {
        const left = right;
        right = compute(operand, frame);
        return COMPARISONS[operator](left, right);
      });
    }
    case 'Capture':
      return capture(node.body, frame.child());
    case 'Caller':
      return defineMacro('caller', node.args, node.body, frame);
  }
}

function subjectOf({ name, target }: Application, frame: Frame): Value {
  return ASKS_IF_DEFINED.test(name) ? orUndefined(() => compute(target, frame)) : compute(target, frame);
}

function callOf(name: string, written: readonly Argument[], frame: Frame): Call {
  let args: Value[] = [];
  const kwargs: Dict = new Map();
  for (const { keyword, spread, value: node } of written) {
    const value = compute(node, frame);
    if (keyword) kwargs.set(keyword, value);
    else if (spread === '**') for (const [key, item] of asDict(value)) kwargs.set(key, item);
    else if (spread) args = args.concat(iterate(value));
    else args.push(value);
  }
  return { name, args, kwargs, scope: frame.rendering.scope };
}

/** Functions and methods exist only where they are called, so `namespace` and `pods.items` can be data. */
function call({ callee, args }: FunCall, frame: Frame): Value {
  if (callee.typename === 'Attribute') {
    const target = compute(callee.target, frame);
    if (isUndefined(target)) return target;
    const request = callOf(callee.name, args, frame);
    return target instanceof Instance ? invoke(getItem(target, callee.name), request) : callMethod(target, request);
  }
  const name = callee.typename === 'Symbol' ? callee.value : '';
  const builtin = frame.local(name) instanceof Callable ? undefined : FUNCTIONS.find(name);
  const request = callOf(name, args, frame);
  return builtin ? made(builtin(null, request)) : invoke(compute(callee, frame), request);
}

function invoke(callee: Value, request: Call): Value {
  return callee instanceof Callable ? callee.invoke(request) : fail(`A ${typeName(defined(callee))} cannot be called`);
}
