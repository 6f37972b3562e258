import { type Origin, SlipwayError } from '../../base/errors.ts';
import { fail } from '../errors.ts';
import { limitText } from '../limits.ts';
import { truthy } from '../python/compare.ts';
import { str } from '../python/str.ts';
import { iterate } from '../python/types.ts';
import type { Expression, Statement } from '../syntax/tree.ts';
import { defined, NO_ELSE } from '../undefined.ts';
import type { Value } from '../value.ts';
import { compute } from './expressions.ts';
import type { Frame } from './frame.ts';
import { Namespace } from './functions.ts';
import { extend, importNames, importTemplate, include, renderBlock } from './inclusion.ts';
import { runLoop } from './loops.ts';
import { defineMacro } from './macros.ts';

/** Pieces are joined so many at a time, as text that is added to piece by piece takes ten times its room. */
const PARTS_IN_A_CHUNK = 4096;

/** What a template has output. A lone value is kept as it is, because it may be the template's native result. */
export class Output {
  #count = 0;
  #first: Value = '';
  #text = '';
  #parts: string[] = [];
  #length = 0;

  write(value: Value): void {
    if (value === NO_ELSE) return;
    if (this.#count++ === 0) {
      this.#first = defined(value);
      if (typeof value === 'string') this.#length = value.length;
      return;
    }
    const part = printed(value);
    this.#length = limitText(this.#length + part.length);
    if (this.#parts.push(part) === PARTS_IN_A_CHUNK) this.#text += this.#parts.splice(0).join('');
  }

  get text(): string {
    return printed(this.#first) + this.#text + this.#parts.join('');
  }

  get loneValue(): Value | undefined {
    return this.#count === 1 ? this.#first : undefined;
  }
}

function printed(value: Value): string {
  return value === null ? '' : str(value);
}

export function capture(body: Statement, frame: Frame): string {
  const output = new Output();
  execute(body, frame, output);
  return output.text;
}

/** A template in a YAML file is placed by its first line; one that is a file of its own, by the line inside it. */
export function locate(origin: Origin | undefined, lineno: number): Origin | undefined {
  return origin && origin.line === undefined ? { file: origin.file, line: lineno + 1 } : origin;
}

export function execute(node: Statement, frame: Frame, output: Output): void {
  try {
    perform(node, frame, output);
  } catch (error) {
    const { origin, program } = frame.source;
    if (error instanceof SlipwayError) error.origin ??= locate(origin, node.lineno + program.skippedLines);
    throw error;
  }
}

function perform(node: Statement, frame: Frame, output: Output): void {
  switch (node.typename) {
    case 'NodeList':
      if (node.children.some(isExtends)) extend(node, frame, output);
      else for (const child of node.children) execute(child, frame, output);
      break;
    case 'Output':
      for (const child of node.children) output.write(compute(child, frame));
      break;
    case 'If': {
      const branch = truthy(compute(node.cond, frame)) ? node.body : node.else_;
      if (branch) execute(branch, frame, output);
      break;
    }
    case 'For':
      runLoop(node, compute(node.items, frame), frame, output);
      break;
    case 'Set':
      assign(node.target, compute(node.value, frame), frame);
      break;
    case 'With': {
      const inner = frame.child();
      for (const [target, value] of node.bindings) assign(target, compute(value, frame), inner);
      execute(node.body, inner, output);
      break;
    }
    case 'Do':
      defined(compute(node.value, frame));
      break;
    case 'Macro':
      frame.locals.set(node.name.value, defineMacro(node.name.value, node.args, node.body, frame));
      break;
    case 'Include':
      include(node, frame, output);
      break;
    case 'Import':
      assign(node.target, importTemplate(node.template, frame), frame);
      break;
    case 'FromImport':
      importNames(node, frame);
      break;
    case 'Block':
      output.write(renderBlock(node.name.value, node.body, frame));
      break;
  }
}

function isExtends(node: Statement): boolean {
  return node.typename === 'Extends';
}

export function assign(target: Expression, value: Value, frame: Frame): void {
  if (target.typename === 'Symbol') {
    frame.locals.set(target.value, value);
  } else if (target.typename === 'Tuple') {
    const items = iterate(value);
    if (items.length !== target.children.length)
      fail(`Cannot unpack ${items.length} values into ${target.children.length} names`);
    for (const [index, child] of target.children.entries()) assign(child, items[index] ?? null, frame);
  } else {
    const owner = target.typename === 'Attribute' ? compute(target.target, frame) : null;
    if (owner instanceof Namespace && target.typename === 'Attribute') owner.set(target.name, value);
    else fail('Only a name, or an attribute of a namespace(), can be set');
  }
}
