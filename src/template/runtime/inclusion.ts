import { dirname } from 'node:path';
import { Callable, Instance } from '../builtin.ts';
import { fail } from '../errors.ts';
import { nested } from '../limits.ts';
import { getItem } from '../python/access.ts';
import { asText, listOf } from '../python/types.ts';
import { findFile } from '../search.ts';
import type { Body, Expression, FromImport, Include } from '../syntax/tree.ts';
import { compute } from './expressions.ts';
import { Frame, type Source } from './frame.ts';
import { loadSource } from './run.ts';
import { capture, execute, Output } from './statements.ts';

function find(template: Expression, frame: Frame): Source | string[] {
  const names = listOf(compute(template, frame)).map(asText);
  const folders = [...frame.rendering.scope.searchPath];
  for (let outer: Frame | undefined = frame; outer; outer = outer.parent) {
    if (outer.source.origin) folders.push(dirname(outer.source.origin.file));
  }
  const file = names
    .map((name) => findFile(name, 'templates', { searchPath: folders, plan: frame.rendering.scope.plan }))
    .find(Boolean);
  return file
    ? loadSource(file, { ...frame.source.program.syntax, keepBackslashes: false }, frame.rendering.scope.vault)
    : names;
}

function required(found: Source | string[]): Source {
  return Array.isArray(found) ? fail(`There is no template '${found.join("' or '")}'`) : found;
}

function runIn(frame: Frame, output: Output): void {
  nested(() => execute(frame.source.program.body, frame, output));
}

export function include(node: Include, frame: Frame, output: Output): void {
  const found = find(node.template, frame);
  if (node.ignoreMissing && Array.isArray(found)) return;
  runIn(new Frame(frame.rendering, required(found), node.withContext ? frame : undefined), output);
}

export function importTemplate(template: Expression, frame: Frame): Instance {
  const inner = frame.child(required(find(template, frame)));
  const output = new Output();
  runIn(inner, output);
  return new Instance(output.text, Object.fromEntries(inner.locals));
}

export function importNames(node: FromImport, frame: Frame): void {
  const exported = importTemplate(node.template, frame);
  for (const [name, alias] of node.names) frame.locals.set(alias, getItem(exported, name));
}

/** Runs a template that extends another: of its own text, only what comes before the `extends` tag is output. */
export function extend(body: Body, frame: Frame, output: Output): void {
  let base: Source | undefined;
  for (const node of body.children) {
    if (node.typename === 'Extends') base = required(find(node.template, frame));
    else if (!base) execute(node, frame, output);
    else if (node.typename !== 'Block' && node.typename !== 'Output') execute(node, frame, new Output());
  }
  if (base) runIn(frame.child(base), output);
}

/** A block's text, from the template furthest down the chain of `extends` that defines it. */
export function renderBlock(name: string, own: Body, frame: Frame): string {
  const versions = new Map<Body, Source>([[own, frame.source]]);
  for (let outer = frame.parent; outer; outer = outer.parent) {
    for (const node of outer.source.program.nodes) {
      if (node.typename === 'Block' && node.name.value === name) versions.set(node.body, outer.source);
    }
  }
  const render = (chain: [Body, Source][]): string => {
    const [body, source] = chain.at(-1) ?? fail(`The block '${name}' has no parent block`);
    const inner = frame.child(source);
    inner.locals.set('super', new Callable('super', () => render(chain.slice(0, -1))));
    return nested(() => capture(body, inner));
  };
  return render([...versions]);
}
