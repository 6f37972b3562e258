import { readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError, SlipwayError } from '../base/errors.ts';
import { packagePath } from '../base/paths.ts';
import { didYouMean } from '../base/suggest.ts';
import { str } from '../template/python/str.ts';
import { loadYamlFile } from '../template/yaml/load.ts';
import { inherit, OUTERMOST } from './context.ts';
import { Fields, itemsOf } from './fields.ts';
import { INHERITED, OVERLAP } from './keywords.ts';
import { Faults, Loader, type LoadOptions } from './loader.ts';
import { playIn } from './play.ts';
import type { Context, Play, Wait } from './tree.ts';

const IMPORTS = ['import_playbook', 'ansible.builtin.import_playbook', 'include'];

/** Reads and checks playbooks, with all that they import. The plays lack the steps that are at fault. */
export function loadPlaybooks(names: readonly string[], options: LoadOptions): { plays: Play[]; faults: Faults } {
  const reader = new PlaybookReader(options);
  const plays = names.flatMap((name, argument) => {
    const first = reader.plays.length;
    const file = findPlaybook(name, [options.cwd, join(options.cwd, 'playbooks')]);
    reader.read(file, OUTERMOST, wholly(0, first));
    return reader.plays.slice(first).map((play) => ({ ...play, argument }));
  });
  return { plays, faults: reader.faults };
}

class PlaybookReader {
  readonly plays: Play[] = [];
  readonly faults = new Faults();
  /** The plays that each `id` so far stands for. */
  private readonly ids = new Map<string, number[]>();

  constructor(private readonly options: LoadOptions) {}

  read(file: string, outer: Context, outerWaits: readonly Wait[]): void {
    if (outer.files.includes(file))
      throw new InputError(`${file} imports itself`, { mend: 'Take one import_playbook out.' });
    const entries = loadYamlFile(file, this.options.vault);
    if (!Array.isArray(entries) || entries.length === 0) {
      throw new InputError('A playbook must be a list of plays', {
        origin: { file, line: 1 },
        mend: 'Start each with `- hosts: ...`.',
      });
    }
    const first = this.plays.length;
    const context = { ...outer, files: [...outer.files, file] };
    const idsHere = new Set<string>();
    for (const [entry, origin] of itemsOf(entries, { file })) {
      this.faults.attempt(origin, () => {
        const fields = new Fields(entry, 'a play', origin);
        const own = fields.dict.has('after') ? this.waitsAfter(fields) : wholly(first, this.plays.length);
        const members = this.claimId(fields, idsHere);
        const start = this.plays.length;
        this.readEntry(fields, context, [...outerWaits, ...own]);
        members.push(...indexes(start, this.plays.length));
        return [];
      });
    }
  }

  private readEntry(fields: Fields, outer: Context, waits: readonly Wait[]): void {
    const key = IMPORTS.find((each) => fields.dict.has(each));
    if (key === undefined) {
      this.plays.push(playIn(fields, outer, waits, this.options, this.faults));
      return;
    }
    const entry = new Fields(fields.dict, 'an import_playbook', fields.origin).allow([key, ...INHERITED, ...OVERLAP]);
    const directory = dirname(entry.origin.file);
    const loader = new Loader(this.options, directory, [], this.faults);
    const context = inherit(outer, entry, loader);
    const name = str(loader.render(entry.get(key) ?? '', context)).trim();
    this.read(findPlaybook(name, [directory]), context, waits);
  }

  private waitsAfter(fields: Fields): Wait[] {
    return fields.texts('after').flatMap((id) => {
      const plays = this.ids.get(id);
      if (plays) return plays.map((play) => ({ play, whole: false }));
      throw fields.fault(
        'after',
        `No earlier play has the id '${id}'`,
        didYouMean(id, this.ids.keys()) ?? 'Put that play first.',
      );
    });
  }

  private claimId(fields: Fields, taken: Set<string>): number[] {
    const id = fields.text('id');
    const members: number[] = [];
    if (id === undefined) return members;
    if (taken.has(id)) throw fields.fault('id', `Two plays have the id '${id}'`, 'Give each its own.');
    taken.add(id);
    this.ids.set(id, members);
    return members;
  }
}

function indexes(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, offset) => start + offset);
}

function wholly(start: number, end: number): Wait[] {
  return indexes(start, end).map((play) => ({ play, whole: true }));
}

/** By path or by name; the user's own come before the shipped ones. */
function findPlaybook(name: string, folders: readonly string[]): string {
  const shipped = packagePath('playbooks');
  const candidates = [...folders, shipped].flatMap((folder) =>
    ['', '.yml', '.yaml'].map((ending) => resolve(folder, name + ending)),
  );
  const file = candidates.find((candidate) => statSync(candidate, { throwIfNoEntry: false })?.isDirectory() === false);
  if (file !== undefined) return file;
  const names = readdirSync(shipped).map((each) => each.replace(/\.yml$/, ''));
  throw new SlipwayError(`Cannot find the playbook '${name}'`, {
    mend: didYouMean(name, names) ?? `Give a path, or the name of a shipped one: ${names.join(', ')}.`,
  });
}
