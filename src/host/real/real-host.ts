import { posix } from 'node:path';
import { sh } from '../../base/shell-words.ts';
import type { Action, Command, FileChange } from '../change.ts';
import { succeeded } from '../errors.ts';
import type { Algorithm, FileInfo, Host, Output } from '../host.ts';
import type { Probe } from '../probe.ts';
import type { Shell, ShellOptions } from '../shell/shell.ts';
import { scriptFor } from './change-script.ts';
import { operand } from './operand.ts';
import { toOutput } from './output.ts';
import { ABSENT, SharedReads } from './shared-reads.ts';

export interface RealHostOptions {
  /** A task's `environment`, for the tools and commands that it runs. */
  readonly environment?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal;
}

/** A machine at the other end of a shell. */
export class RealHost implements Host {
  constructor(
    private readonly shell: Shell,
    private readonly options: RealHostOptions = {},
  ) {}

  /** They serve many tasks, so they take no signal. A task that has been given up must not start one. */
  private get reads(): SharedReads {
    this.options.signal?.throwIfAborted();
    return SharedReads.of(this.shell);
  }

  async stat(path: string, { follow } = { follow: false }): Promise<FileInfo | undefined> {
    return follow ? this.reads.statTarget(path) : this.reads.statLink(path);
  }

  async digest(path: string, algorithm: Algorithm = 'sha256'): Promise<string | undefined> {
    return this.reads.digest(path, algorithm);
  }

  async read(path: string): Promise<Buffer | undefined> {
    return this.reads.read(path);
  }

  async readLink(path: string): Promise<string | undefined> {
    const output = await this.execute(sh`[ -L ${path} ] || exit ${ABSENT}; exec readlink -- ${path}`);
    return output.code === ABSENT ? undefined : succeeded(output, `read the link ${path}`).slice(0, -1);
  }

  async list(directory: string, { recursive } = { recursive: false }): Promise<string[]> {
    const find = sh`find . -mindepth 1 ${recursive ? [] : ['-maxdepth', '1']} -print0`;
    const output = await this.execute(
      `${sh`[ -d ${directory} ] || exit 0; CDPATH= cd -P -- ${operand(directory)}`} && exec ${find}`,
    );
    const names = succeeded(output, `list ${directory}`).split('\0').slice(0, -1);
    return names.map((name) => posix.join(directory, name)).sort();
  }

  async look<State>(probe: Probe<State>): Promise<State> {
    const ask = () => this.execute(probe.script, { stdin: probe.stdin, exclusive: probe.slow });
    return probe.stable ? this.reads.once(probe, ask) : probe.parse(await ask());
  }

  async apply(change: FileChange): Promise<void> {
    const { job, steps, stdin, slow } = scriptFor({ ...change, path: operand(change.path) });
    const script = steps.map((step) => `{ ${step}\n} || exit`).join('\n');
    succeeded(await this.execute(script, { stdin, exclusive: slow }), job);
  }

  async perform({ script, stdin, input, summary }: Action): Promise<Output> {
    const output = await this.execute(script, { stdin: input?.() ?? stdin, exclusive: true });
    succeeded(output, summary, script);
    return output;
  }

  run({ script, stdin }: Command): Promise<Output> {
    return this.execute(script, { stdin, exclusive: true });
  }

  private async execute(script: string, options: ShellOptions = {}): Promise<Output> {
    const { environment = {}, signal } = this.options;
    const exports = Object.entries(environment).map(([name, value]) => sh`export ${`${name}=${value}`}\n`);
    return toOutput(await this.shell.run(exports.join('') + script, { ...options, signal }));
  }
}
