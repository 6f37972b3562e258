import { setMaxListeners } from 'node:events';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Layout } from './layout.ts';
import type { Progress } from './progress.ts';
import { runScript } from './script.ts';
import { keyOf, STEPS, type StepName, stackOf } from './steps.ts';

/** Builds the steps that the cache lacks, each as soon as its inputs are there. The first failure stops the rest. */
export async function build(layout: Layout, wanted: readonly StepName[], progress: Progress): Promise<void> {
  const stale = staleSteps(layout, wanted);
  if (stale.size === 0) return;
  await remove(layout.scratch);
  mkdirSync(layout.scratch, { recursive: true, mode: 0o700 });
  try {
    await new Build(layout, stale, progress).run();
  } finally {
    await remove(layout.scratch);
  }
}

/** The steps to run in order to have `wanted`. */
export function staleSteps(layout: Layout, wanted: readonly StepName[]): Set<StepName> {
  const stale = new Set<StepName>();
  const visit = (name: StepName) => {
    if (stale.has(name) || isCached(layout, name)) return;
    stale.add(name);
    inputsOf(name).forEach(visit);
  };
  wanted.forEach(visit);
  return stale;
}

/** The `lowerdir` of an overlay mount that shows a layer. */
export function lowerDirectories(layout: Layout, layer: StepName): string {
  return stackOf(layer)
    .map((name) => join(layout.steps, name))
    .join(':');
}

const remove = (path: string) => rm(path, { recursive: true, force: true });
const keyFile = (layout: Layout, name: StepName) => join(layout.steps, `${name}.key`);
const inputsOf = (name: StepName) => [...stackOf(STEPS[name].on), ...(STEPS[name].reads ?? [])];

function isCached(layout: Layout, name: StepName): boolean {
  const file = keyFile(layout, name);
  return existsSync(join(layout.steps, name)) && existsSync(file) && readFileSync(file, 'utf8') === keyOf(name);
}

class Build {
  private readonly started = new Map<StepName, Promise<void>>();
  private readonly failure = new AbortController();
  private settings: Promise<string> | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly stale: ReadonlySet<StepName>,
    private readonly progress: Progress,
  ) {
    setMaxListeners(0, this.failure.signal);
  }

  async run(): Promise<void> {
    await Promise.all([...this.stale].map((name) => this.need(name)?.catch((error) => this.failure.abort(error))));
    this.failure.signal.throwIfAborted();
  }

  private need(name: StepName | undefined): Promise<void> | undefined {
    if (name && this.stale.has(name) && !this.started.has(name)) this.started.set(name, this.make(name));
    return name && this.started.get(name);
  }

  private async make(name: StepName): Promise<void> {
    await Promise.all([...inputsOf(name), STEPS[name].after].map((input) => this.need(input)));
    await this.progress(STEPS[name].title, async () => {
      const key = keyOf(name);
      const result = join(this.layout.steps, name);
      rmSync(keyFile(this.layout, name), { force: true });
      await remove(result);
      await this.runStep(name, result);
      writeFileSync(keyFile(this.layout, name), key);
    });
  }

  private async runStep(name: StepName, result: string): Promise<void> {
    const { files, on, isLayer } = STEPS[name];
    const script = `steps/${files[0]}`;
    if (!on) return this.script(name, script, result);
    this.settings ??= this.makeSettings();
    const lower = `${await this.settings}:${lowerDirectories(this.layout, on)}`;
    const discarded = join(this.layout.scratch, name);
    const upperAndOut = isLayer ? [result, discarded] : [discarded, result];
    await this.script(name, 'build/sandbox.sh', lower, ...upperAndOut, script);
  }

  /** A layer with the machine's apt settings and fresh package lists, since cached lists would go stale. */
  private async makeSettings(): Promise<string> {
    const layer = join(this.layout.scratch, 'settings');
    const debian = lowerDirectories(this.layout, 'debian');
    await this.script('settings', 'build/settings.sh', layer);
    await this.script('lists', 'build/sandbox.sh', debian, layer, join(this.layout.scratch, 'lists'), 'build/lists.sh');
    return layer;
  }

  private script(job: string, ...argv: [string, ...string[]]): Promise<void> {
    return runScript(this.layout, argv, { job, isolated: true, signal: this.failure.signal });
  }
}
