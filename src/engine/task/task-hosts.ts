import type { Change } from '../../host/change.ts';
import { effectsOf } from '../../host/effect.ts';
import type { Host } from '../../host/host.ts';
import { Doubts } from '../../host/planned/doubts.ts';
import { PlannedHost } from '../../host/planned/planned-host.ts';
import { PlannedMachine } from '../../host/planned/planned-machine.ts';
import { RealHost } from '../../host/real/real-host.ts';
import { WatchedHost } from '../../host/watched-host.ts';
import type { Task } from '../../playbook/tree.ts';
import type { Scope } from '../../template/scope.ts';
import type { HostEffect } from '../events.ts';
import { type Access, accessTo } from '../hosts/access.ts';
import type { Item } from './loop.ts';
import type { Settings } from './settings.ts';
import type { Turn } from './turn.ts';

export interface Conditions {
  readonly settings: Settings;
  readonly signal: AbortSignal;
  /** In a plan, whether all its arguments are known. */
  readonly isKnown: boolean;
}

/** The hosts of one attempt at a task: real ones, or in a plan their stand-ins. It notes what is done to them. */
export class TaskHosts {
  readonly doubts = new Doubts();
  /** Nothing is really changed: the run is a plan, or the task says `check_mode: true`. */
  readonly isPlanned: boolean;
  private readonly pending: Promise<HostEffect[]>[] = [];
  private readonly standIns = new Map<string, PlannedHost>();

  constructor(
    private readonly task: Task,
    private readonly turn: Turn,
    private readonly item: Item,
    private readonly conditions: Conditions,
  ) {
    this.isPlanned = turn.run.planner !== undefined || conditions.settings.flag('check_mode') === true;
  }

  reach(name: string, variables: Scope = this.turn.scopeOfDelegate(name).with(this.item.variables)): Promise<Host> {
    const { project, options } = this.turn.run;
    return this.open(name, accessTo(name, variables, this.conditions.settings, project.config, options));
  }

  controller(): Promise<Host> {
    return this.open('localhost', { target: 'local' });
  }

  /** The stand-in for a host that has been reached. */
  planOf(name: string): PlannedHost | undefined {
    return this.standIns.get(name);
  }

  /** In the order in which the changes were asked for; for changes made side by side, that need not be a run's. */
  async effects(): Promise<HostEffect[]> {
    return (await Promise.allSettled(this.pending)).flatMap((each) => (each.status === 'fulfilled' ? each.value : []));
  }

  private async open(name: string, access: Access): Promise<Host> {
    const { run, batch } = this.turn;
    const { settings, signal } = this.conditions;
    if (access.target !== 'local') run.secrets.add(access.target.password);
    run.secrets.add(access.become?.password);
    const { directory } = batch.play;
    const real =
      run.bareHosts?.open(name, access, directory) ??
      new RealHost(await run.connections.shell(name, access, directory), {
        environment: settings.environment(),
        signal,
      });
    const host = this.isPlanned ? this.standIn(real, name, access) : real;
    const isWatched = run.planner !== undefined || (settings.flag('diff') ?? run.options.diff);
    return isWatched ? new WatchedHost(host, (change) => this.note(host, name, change)) : host;
  }

  private standIn(real: Host, name: string, { target, become }: Access): Host {
    const { settings, isKnown } = this.conditions;
    const address = target === 'local' ? target : `${target.host} ${target.port}`;
    const machine = this.turn.run.planner?.machine(address) ?? new PlannedMachine();
    const isConditional = this.item.dependsOn !== undefined;
    const standIn = new PlannedHost(real, machine, {
      name: this.turn.subject.task.name,
      user: become?.user ?? '',
      doubts: this.doubts,
      runsCommands: settings.flag('check_mode') === false && isKnown && !isConditional && !this.turn.run.bareHosts,
      onlyReads: this.task.changedWhen.some(({ test }) => test === false || /^false$/i.test(String(test))),
      isConditional,
    });
    if (!this.standIns.has(name)) this.standIns.set(name, standIn);
    return standIn;
  }

  private async note(host: Host, name: string, change: Change): Promise<void> {
    const { run, subject } = this.turn;
    run.planner?.note(subject.task.name, name, change);
    const hidesText = this.conditions.settings.flag('diff') === false;
    const effects = effectsOf(host, change).then((found) =>
      found.map((effect): HostEffect => {
        const isHidden = hidesText && effect.kind === 'file' && effect.diff !== undefined;
        return isHidden ? { ...effect, host: name, content: 'hidden', diff: undefined } : { ...effect, host: name };
      }),
    );
    this.pending.push(effects);
    await effects;
  }
}
