import { posix } from 'node:path';
import { sh } from '../../base/shell-words.ts';
import type { Action, Command, FileChange } from '../change.ts';
import { succeeded } from '../errors.ts';
import type { Algorithm, FileInfo, Host, Output } from '../host.ts';
import type { Probe } from '../probe.ts';
import type { Shell, ShellOptions } from '../shell/shell.ts';
import { batched } from './batch.ts';
import { scriptFor } from './change-script.ts';
import { digestAll } from './digest.ts';
import { operand } from './operand.ts';
import { toOutput } from './output.ts';
import { statAll } from './stat.ts';

export interface RealHostOptions {
  /** A task's `environment`, for the tools and commands that it runs. */
  readonly environment?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal;
}

/** What a script exits with to say that there is nothing at the path. */
const ABSENT = 66;

const stableOutputs = new WeakMap<Shell, Map<string, Output>>();

/** A machine at the other end of a shell. */
export class RealHost implements Host {
  private readonly statLink = batched((paths) => statAll(this.shell, paths, false));
  private readonly statTarget = batched((paths) => statAll(this.shell, paths, true));
  private readonly digesters: Partial<Record<Algorithm, (path: string) => Promise<string | undefined>>> = {};

  constructor(
    private readonly shell: Shell,
    private readonly options: RealHostOptions = {},
  ) {}

  stat(path: string, { follow } = { follow: false }): Promise<FileInfo | undefined> {
    return follow ? this.statTarget(path) : this.statLink(path);
  }

  digest(path: string, algorithm: Algorithm = 'sha256'): Promise<string | undefined> {
    this.digesters[algorithm] ??= batched((paths) => digestAll(this.shell, paths, algorithm));
    return this.digesters[algorithm](path);
  }

  async read(path: string): Promise<Buffer | undefined> {
    const result = await this.shell.run(sh`[ -e ${path} ] || exit ${ABSENT}; exec cat <${path}`);
    if (result.code === ABSENT) return undefined;
    if (result.code !== 0) succeeded({ ...toOutput(result), stdout: '' }, `read ${path}`);
    return result.stdout;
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
    const known = stableOutputs.get(this.shell)?.get(probe.script);
    const output = known ?? (await this.execute(probe.script, { stdin: probe.stdin, exclusive: probe.slow }));
    const state = probe.parse(output);
    if (probe.stable)
      stableOutputs.set(this.shell, (stableOutputs.get(this.shell) ?? new Map()).set(probe.script, output));
    return state;
  }

  async apply(change: FileChange): Promise<void> {
    const { job, steps, stdin, slow } = scriptFor({ ...change, path: operand(change.path) });
    const script = steps.map((step) => `{ ${step}\n} || exit`).join('\n');
    succeeded(await this.execute(script, { stdin, exclusive: slow }), job);
  }

  async perform({ script, stdin, summary }: Action): Promise<Output> {
    const output = await this.execute(script, { stdin, exclusive: true });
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
