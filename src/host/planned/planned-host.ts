import { readFile } from 'node:fs/promises';
import { posix } from 'node:path';
import { Unknown } from '../../base/unknown.ts';
import type { Action, Command, FileChange } from '../change.ts';
import { digestOfFile } from '../controller-file.ts';
import { CommandError } from '../errors.ts';
import type { Algorithm, FileInfo, Host, Output } from '../host.ts';
import type { Probe } from '../probe.ts';
import { digestOfBytes } from '../source.ts';
import type { Doubts } from './doubts.ts';
import { Foreseer } from './foresee.ts';
import type { Content } from './overlay.ts';
import { type Located, PlannedFiles } from './planned-files.ts';
import type { PlannedMachine } from './planned-machine.ts';

/** The task that a planned host serves. */
export interface PlannedTask {
  readonly name: string;
  readonly user: string;
  readonly doubts: Doubts;
  /** `check_mode: false`: its commands really run. */
  readonly runsCommands: boolean;
  /** `changed_when: false`: the user says that its commands only read. */
  readonly onlyReads: boolean;
  /** Whether it runs at all is known only after apply. */
  readonly isConditional: boolean;
}

/** The output of a command that a plan has listed instead of running. */
export class NotRun extends Unknown {}

/** Absolute paths among a command's words, but for the programs that it calls and the kernel's own files. */
const NAMED_PATH = /(?<=[\s=<>'"])\/(?!(?:dev|proc|sys)\b)[\w.@+-][\w./@+-]*/g;

/** Stands in for a host in a plan: it changes nothing, and answers later reads as if it had. */
export class PlannedHost implements Host {
  private readonly files: PlannedFiles;
  private readonly foreseer: Foreseer;

  constructor(
    private readonly real: Host,
    private readonly machine: PlannedMachine,
    private readonly task: PlannedTask,
  ) {
    this.files = new PlannedFiles(real, machine, task.user);
    this.foreseer = new Foreseer(this.files, task.name);
  }

  /** The last task whose effect on this machine the plan could not wholly foresee. */
  get lastTool(): string | undefined {
    return this.machine.last.tool;
  }

  async stat(path: string, { follow } = { follow: false }): Promise<FileInfo | undefined> {
    if (this.machine.overlay.isEmpty) return this.noted(path, await this.real.stat(path, { follow }));
    return (await this.locate(path, follow)).inode?.info;
  }

  async digest(path: string, algorithm: Algorithm = 'sha256'): Promise<string | undefined> {
    const content = await this.contentAt(path);
    if (content?.kind === 'real') return this.noted(path, await this.real.digest(content.path, algorithm));
    if (content === undefined) return undefined;
    if (algorithm === 'sha256' && 'sha256' in content) return content.sha256;
    if ('unknown' in content) throw content.unknown;
    return content.kind === 'bytes' ? digestOfBytes(content.bytes, algorithm) : digestOfFile(content.file, algorithm);
  }

  async read(path: string): Promise<Buffer | undefined> {
    const content = await this.contentAt(path);
    if (content?.kind === 'real') return this.noted(path, await this.real.read(content.path));
    if (content === undefined) return undefined;
    if ('unknown' in content) throw content.unknown;
    return content.kind === 'bytes' ? content.bytes : readFile(content.file);
  }

  async readLink(path: string): Promise<string | undefined> {
    const found = await this.locate(path, false);
    return found.inode?.info.type === 'link' ? this.files.targetOf(found.path, found.inode) : undefined;
  }

  async list(directory: string, { recursive } = { recursive: false }): Promise<string[]> {
    const { path, inode } = await this.locate(directory, true);
    // Whatever is not in it may yet come.
    this.task.doubts.readFile(this.machine, path, false);
    const paths = inode?.info.type === 'directory' ? await this.files.list(path, recursive) : [];
    return paths.map((each) => posix.join(directory, posix.relative(path, each))).sort();
  }

  async look<State>(probe: Probe<State>): Promise<State> {
    if (probe.volatile && this.machine.last.change) throw new Unknown(this.machine.last.change);
    if (!probe.stable) this.task.doubts.ranScript(this.machine);
    const found = await this.real.look(probe);
    const assumptions = this.machine.assumptions.filter(({ script }) => script === probe.script);
    for (const { isPartial, task } of assumptions) if (isPartial) this.task.doubts.ofDetails = task;
    // An assumption is made for one probe, which its script names, so it has that probe's type.
    const state = assumptions.reduce((before, { update }) => update(before) as State, found as State);
    if (this.lastTool && probe.mayAppear?.(state)) throw new Unknown(this.lastTool);
    return state;
  }

  async apply(change: FileChange): Promise<void> {
    await this.foreseer.foresee(change);
    this.machine.last.change = this.task.name;
    if (this.task.isConditional) this.machine.doubt(change.path, this.task.name);
  }

  async perform({ kind, leaves = [], foreseeFiles, unsettles = [], newUser }: Action): Promise<Output> {
    const task = this.task.name;
    for (const change of (await foreseeFiles?.()) ?? []) await this.apply(change);
    for (const path of unsettles) this.machine.doubt(path, task);
    if (newUser) this.machine.newUsers.set(newUser.name, { ...newUser, task });
    this.machine.assumptions.push(...leaves.map((assumption) => ({ ...assumption, task })));
    this.machine.last.change = this.task.name;
    if (kind !== 'system' || leaves.length === 0) this.machine.last.tool = this.task.name;
    return { code: 0, stdout: '', stderr: '' };
  }

  async run(command: Command): Promise<Output> {
    const { name, runsCommands, onlyReads, doubts } = this.task;
    const named = command.summary.match(NAMED_PATH) ?? [];
    if (runsCommands) {
      // It would read what the plan has not written.
      const isStale = async (path: string) =>
        this.machine.overlay.get((await this.locate(path, true)).path) !== undefined;
      if ((await Promise.all(named.map(isStale))).includes(true)) throw new NotRun(this.machine.last.change ?? name);
      doubts.ranScript(this.machine);
      return this.real.run(command);
    }
    if (!onlyReads) {
      const { creates, removes } = command;
      await this.lose(creates, !/[*?[]/.test(creates ?? ''));
      if (removes) this.machine.overlay.remove((await this.files.locate(removes, false)).path);
      for (const path of named) this.machine.doubt(path, name);
    }
    throw new NotRun(name);
  }

  /** The task does something that cannot be foreseen: to this path, if that is known, which it may be sure to create. */
  async lose(path: string | undefined, isCreated: boolean): Promise<void> {
    const { name } = this.task;
    Object.assign(this.machine.last, { change: name, tool: name });
    if (path === undefined) return;
    // Where even the directory cannot be made, the doubt alone is left.
    if (isCreated)
      await this.foreseer
        .appear(path)
        .catch((error) => (error instanceof CommandError ? undefined : Promise.reject(error)));
    this.machine.doubt(path, name);
    // A later task may reach the same file by its full path.
    if (!posix.isAbsolute(path)) this.machine.doubt((await this.files.locate(path, true)).path, name);
  }

  private async contentAt(path: string): Promise<Content | undefined> {
    if (this.machine.overlay.isEmpty) return { kind: 'real', path };
    const { inode } = await this.locate(path, true);
    return inode?.info.type === 'file' || inode?.content.kind === 'real' ? inode.content : undefined;
  }

  private async locate(path: string, follow: boolean): Promise<Located> {
    const found = await this.files.locate(path, follow);
    this.noted(path, found.inode);
    this.noted(found.path, found.inode);
    return found;
  }

  private noted<Found>(path: string, found: Found): Found {
    this.task.doubts.readFile(this.machine, path, found !== undefined);
    return found;
  }
}
