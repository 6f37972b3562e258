import { basename, join } from 'node:path';
import type { SlipwayError } from '../../base/errors.ts';
import type { Inventory } from '../../inventory/inventory.ts';
import { repr } from '../../template/python/str.ts';
import { toDict } from '../../template/value.ts';
import { searchPathOf } from '../context.ts';
import { sourceOf } from '../fields.ts';
import { loadIncluded } from '../includes.ts';
import { Faults, Loader, type LoadOptions } from '../loader.ts';
import type { Context, Include, Leaf, Play, Role, Step } from '../tree.ts';
import { FileSurvey, foldersFor } from './files.ts';
import { type Finding, Findings } from './findings.ts';
import { isLiteral, possibleArguments } from './included.ts';
import { entriesOf, matching, Names } from './names.ts';
import { withPlugins } from './plugins.ts';
import { retiredIn } from './retired.ts';
import { surveyTaskFiles } from './task-files.ts';

/** What the run will start from. */
interface Outset {
  readonly options: LoadOptions;
  readonly inventory: Inventory;
  readonly limit: ReadonlySet<string> | undefined;
  isSelected(tags: readonly string[]): boolean;
}

/** Adds to the faults of the playbooks those of all that they may read while they run. Connects to nothing. */
export function survey(plays: readonly Play[], faults: readonly SlipwayError[], outset: Outset): Finding[] {
  const { vault, extraVars } = outset.options;
  const findings = new Findings();
  const files = new FileSurvey(findings, vault);
  const folders = new Set(plays.map(({ directory }) => directory));
  findings.add(faults, true);
  files.variables(extraVars);
  for (const value of extraVars.values())
    for (const error of retiredIn(sourceOf(value) ?? '', '--extra-vars')) findings.notice(error);
  for (const play of plays) new PlaySurvey(play, outset, findings, files, folders).run();
  return withPlugins(findings.all, folders);
}

class PlaySurvey {
  /** A step so far may have ended the play, so that no later one is certain to be reached. */
  private mayHaveEnded = false;

  constructor(
    private readonly play: Play,
    private readonly outset: Outset,
    private readonly findings: Findings,
    private readonly files: FileSurvey,
    /** Those that may hold plugins. */
    private readonly folders: Set<string>,
  ) {}

  run(): void {
    const { play, files } = this;
    files.text(play.origin.file);
    files.variables(play.vars);
    if (files.isNew(`inventory ${play.directory}`)) this.inventory();
    const names = this.namesIn(play.context);
    for (const name of play.varsFiles.flat().flatMap((data) => names.over(undefined, data)))
      for (const file of matching(name, foldersFor('vars', [play.directory]), 'isFile')) files.variablesFile(file);
    const hosts = this.hosts();
    for (const host of hosts) this.layersOf(host, true);
    this.steps(play.sections.flat(), hosts.length > 0);
    this.steps(play.handlers, false);
  }

  private hosts(): readonly string[] {
    const { inventory, limit } = this.outset;
    const patterns = [this.play.hosts].flat().filter((each) => typeof each === 'string');
    const hosts = this.findings.attempt(this.play.origin, false, () => inventory.match(patterns).hosts) ?? [];
    return patterns.length > 0 ? hosts.filter((host) => limit?.has(host) ?? true) : [];
  }

  private layersOf(host: string, isCertain: boolean) {
    const { origin, directory } = this.play;
    return this.findings.attempt(origin, isCertain, () => this.outset.inventory.layersOf(host, directory)) ?? [];
  }

  private inventory(): void {
    const { inventory } = this.outset;
    for (const host of inventory.hosts.length > 0 ? inventory.hosts : ['localhost']) {
      const source = inventory.sourceOf(host);
      if (source) this.files.text(source);
      for (const layer of this.layersOf(host, false)) this.files.variables(layer);
    }
  }

  private steps(steps: readonly Step[], isCertain: boolean): void {
    for (const step of steps) {
      if (step.kind === 'block') {
        this.steps(step.steps, isCertain && step.rescue.length === 0);
        this.steps(step.rescue, false);
        this.steps(step.always, isCertain);
      } else if (step.kind === 'role') {
        this.role(step.role);
        this.steps(step.steps, isCertain);
      } else this.leaf(step, isCertain);
    }
  }

  private role({ path, defaults, vars }: Role): void {
    if (!this.files.isNew(`role ${path}`)) return;
    this.folders.add(path);
    for (const variables of [defaults, vars]) this.files.variables(variables);
    for (const file of ['defaults', 'vars', 'tasks'].flatMap((folder) => entriesOf(join(path, folder))))
      if (basename(file).startsWith('main.')) this.files.text(file);
  }

  private leaf(leaf: Leaf, isInCertain: boolean): void {
    const { context } = leaf;
    this.files.text(leaf.origin.file);
    for (const variables of [...context.vars, ...context.parameters]) this.files.variables(variables);
    if (leaf.kind === 'meta') {
      this.mayHaveEnded ||= leaf.action.startsWith('end_');
      return;
    }
    const mayPassOver = context.when.length > 0 || context.settings.ignore_errors || leaf.loop || this.mayHaveEnded;
    const isCertain = isInCertain && !mayPassOver && this.outset.isSelected(context.tags);
    if (leaf.kind === 'include') this.include(leaf, isCertain && isLiteral(leaf));
    else {
      const searchPath = searchPathOf(context, this.play.directory);
      surveyTaskFiles(leaf, this.namesIn(context), { searchPath, isCertain }, this.files);
    }
  }

  private include(include: Include, isCertain: boolean): void {
    const { action, inner, origin } = include;
    const newLoader = () => new Loader(this.outset.options, this.play.directory, [this.play.vars], new Faults());
    for (const args of possibleArguments(include, this.namesIn(include.context), newLoader())) {
      if (!this.files.isNew(`${repr(args)} ${isCertain} ${origin.file}:${origin.line}`)) continue;
      const loader = newLoader();
      const steps = loader.faults.attempt(origin, () => loadIncluded(action, args, inner, loader));
      this.findings.add(loader.faults.all, isCertain);
      this.steps(steps, isCertain);
      this.steps(loader.handlers, false);
    }
  }

  private namesIn({ roles, vars, parameters }: Context): Names {
    const { play } = this;
    const all = [...play.roles, ...roles];
    const weakestFirst = [
      ...all.map((role) => role.defaults),
      play.vars,
      ...all.map((role) => role.vars),
      ...vars,
      ...parameters,
      this.outset.options.extraVars,
      toDict({ playbook_dir: play.directory, role_path: roles.at(-1)?.path }),
    ];
    return new Names(weakestFirst.reverse());
  }
}
