import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Module } from '../modules/module.ts';
import { loadOwnModule } from '../modules/own-module.ts';
import { findModule } from '../modules/registry.ts';
import type { Loader } from './loader.ts';
import type { Context } from './tree.ts';

/** The modules that a task can name: the user's own, in `library` folders, and then Slipway's. */
export class Library {
  private readonly folders: readonly string[];

  constructor(context: Context, { directory, roles, options }: Loader) {
    const owners = [...[...roles, ...context.roles].map(({ path }) => path).reverse(), directory];
    this.folders = [...owners.map((owner) => join(owner, 'library')), ...options.library].filter((folder) =>
      existsSync(folder),
    );
  }

  find(name: string): Module | undefined {
    const file = this.fileOf(name, ['.js', '.mjs', '.cjs']);
    return file ? loadOwnModule(name, file) : findModule(name);
  }

  /** A module of this name in a language that Slipway cannot run. */
  foreignFile(name: string): string | undefined {
    return this.fileOf(name, ['.py', '.sh', '.ps1', '']);
  }

  private fileOf(name: string, endings: readonly string[]): string | undefined {
    if (!/^[\w-]+$/.test(name)) return undefined;
    return this.folders
      .flatMap((folder) => endings.map((ending) => join(folder, name + ending)))
      .find((file) => existsSync(file));
  }
}
