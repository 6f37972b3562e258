import type { Scripts } from './scripts.ts';
import type { Spec } from './spec.ts';
import type { Tree } from './stage.ts';

export interface Contents {
  readonly spec: Spec;
  readonly tree: Tree;
  readonly scripts: Scripts;
}

/** One format of package, and the tool that makes it. */
export interface Packager {
  readonly tool: string;
  /** The distribution's package that has the tool. */
  readonly toolFrom: string;
  fileName(spec: Spec): string;
  /** Writes what the tool reads, and gives the arguments with which it makes `fileName` in `folder`. */
  prepare(contents: Contents, folder: string): Promise<string[]>;
}

/** `Name: value` lines, without those whose value is empty. */
export function header(fields: Readonly<Record<string, string>>): string {
  const given = Object.entries(fields).filter(([, value]) => value !== '');
  return given.map(([name, value]) => `${name}: ${value}\n`).join('');
}
