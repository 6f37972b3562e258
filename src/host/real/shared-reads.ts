import { sh } from '../../base/shell-words.ts';
import { commandError } from '../errors.ts';
import type { Algorithm, Output } from '../host.ts';
import type { Probe } from '../probe.ts';
import type { Shell } from '../shell/shell.ts';
import { batched } from './batch.ts';
import { digestAll } from './digest.ts';
import { toOutput } from './output.ts';
import { statAll } from './stat.ts';

/** What a script exits with to say that there is nothing at the path. */
export const ABSENT = 66;

const byShell = new WeakMap<Shell, SharedReads>();

/** The reads of one user on one machine. Those that are asked for together share a program, whichever tasks ask. */
export class SharedReads {
  readonly statLink = batched((paths) => statAll(this.shell, paths, false));
  readonly statTarget = batched((paths) => statAll(this.shell, paths, true));
  readonly read = batched((paths) => this.readAll(paths));
  private readonly digesters: Partial<Record<Algorithm, (path: string) => Promise<string | undefined>>> = {};
  private readonly stable = new Map<string, Promise<Output>>();

  private constructor(private readonly shell: Shell) {}

  static of(shell: Shell): SharedReads {
    const reads = byShell.get(shell) ?? new SharedReads(shell);
    byShell.set(shell, reads);
    return reads;
  }

  digest(path: string, algorithm: Algorithm): Promise<string | undefined> {
    this.digesters[algorithm] ??= batched((paths) => digestAll(this.shell, paths, algorithm));
    return this.digesters[algorithm](path);
  }

  /** Asks a stable probe until it has answered once. */
  async once<State>(probe: Probe<State>, ask: () => Promise<Output>): Promise<State> {
    const output = this.stable.get(probe.script) ?? ask();
    this.stable.set(probe.script, output);
    try {
      return probe.parse(await output);
    } catch (error) {
      this.stable.delete(probe.script);
      throw error;
    }
  }

  private async readAll(paths: string[]): Promise<Map<string, Buffer | Error | undefined>> {
    const readOne = async (path: string) => {
      const result = await this.shell.run(sh`[ -e ${path} ] || exit ${ABSENT}; exec cat <${path}`);
      if (result.code === 0) return result.stdout;
      return result.code === ABSENT ? undefined : commandError({ ...toOutput(result), stdout: '' }, `read ${path}`);
    };
    return new Map(await Promise.all(paths.map(async (path) => [path, await readOne(path)] as const)));
  }
}
