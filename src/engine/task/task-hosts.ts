import type { Change } from '../../host/change.ts';
import { effectsOf } from '../../host/effect.ts';
import type { Host } from '../../host/host.ts';
import { Doubts } from '../../host/planned/doubts.ts';
import { NewUserHost } from '../../host/planned/new-user-host.ts';
import { PlannedHost } from '../../host/planned/planned-host.ts';
import { PlannedMachine } from '../../host/planned/planned-machine.ts';
import { RealHost } from '../../host/real/real-host.ts';
import { WatchedHost } from '../../host/watched-host.ts';
import type { Task } from '../../playbook/tree.ts';
import type { Scope } from '../../template/scope.ts';
import type { HostEffect } from '../events.ts';
import { type Access, accessTo } from '../hosts/access.ts';
import { LookingHost, waitForTurn } from './look-ahead.ts';
import type { Item } from './loop.ts';
import type { Settings } from './settings.ts';
import type { Turn } from './turn.ts';

export interface Conditions {
  readonly settings: Settings;
  readonly signal: AbortSignal;
  /** Whether a plan could run its commands: all its arguments are known, and it ends before the host goes on. */
  readonly isRunnable: boolean;
}

/** The hosts of one attempt at a task: real ones, or in a plan their stand-ins. It notes what is done to them. */
export class TaskHosts {
  readonly doubts: Doubts;
  /** Nothing is really changed: the run is a plan, or the task says `check_mode: true`. */
  readonly isPlanned: boolean;
  private readonly pending: Promise<HostEffect[]>[] = [];
  private readonly standIns = new Map<string, PlannedHost>();
  private readonly local = new Set<Host>();

  constructor(
    private readonly task: Task,
    private readonly turn: Turn,
    private readonly item: Item,
    private readonly conditions: Conditions,
  ) {
    this.doubts = new Doubts(turn.subject.task.name);
    this.isPlanned = turn.run.planner !== undefined || conditions.settings.flag('check_mode') === true;
  }

  get isAhead(): boolean {
    return this.item.isAhead;
  }

  reach(name: string, variables: Scope = this.statedOf(name)): Promise<Host> {
    const { project, options } = this.turn.run;
    return this.open(name, accessTo(name, variables, this.conditions.settings, project.config, options));
  }

  controller(): Promise<Host> {
    return this.open('localhost', { target: 'local' });
  }

  isLocal(host: Host): boolean {
    return this.local.has(host);
  }

  /** The stand-in for a host that has been reached. */
  planOf(name: string): PlannedHost | undefined {
    return this.item.isAhead ? waitForTurn() : this.standIns.get(name);
  }

  /** In the order in which the changes were asked for; for changes made side by side, that need not be a run's. */
  async effects(): Promise<HostEffect[]> {
    return (await Promise.allSettled(this.pending)).flatMap((each) => (each.status === 'fulfilled' ? each.value : []));
  }

  /** The task's keywords are rendered for its own host, so they must not come in through the delegate's variables. */
  private statedOf(delegate: string): Scope {
    return this.turn.scopeOfDelegate(delegate).with(this.item.variables).withFallback(undefined);
  }

  private async open(name: string, access: Access): Promise<Host> {
    const { run } = this.turn;
    const { settings } = this.conditions;
    run.secrets.addPasswords(access);
    const host = await (this.isPlanned ? this.standIn(name, access) : this.connect(name, access));
    const isWatched = run.planner !== undefined || (settings.flag('diff') ?? run.options.diff);
    const watched = isWatched ? new WatchedHost(host, (change) => this.note(host, name, change)) : host;
    const opened = this.item.isAhead ? new LookingHost(host) : watched;
    if (access.target === 'local') this.local.add(opened);
    return opened;
  }

  private async connect(name: string, access: Access): Promise<Host> {
    const { run, batch } = this.turn;
    const { settings, signal } = this.conditions;
    const { directory } = batch.play;
    return (
      run.bareHosts?.open(name, access, directory) ??
      new RealHost(await run.connections.shell(name, access, directory), {
        environment: settings.environment(),
        signal,
      })
    );
  }

  private async standIn(name: string, { target, become }: Access): Promise<Host> {
    const { settings, isRunnable } = this.conditions;
    // Behind two bastions, one address may be two machines.
    const address = target === 'local' ? target : [target.host, target.port, ...target.sshArgs].join(' ');
    const machine = this.turn.run.planner?.machine(address) ?? new PlannedMachine();
    const newUser = become && machine.newUsers.get(become.user);
    const real = newUser
      ? new NewUserHost(await this.connect(name, { target, become: { ...become, user: 'root' } }), newUser)
      : await this.connect(name, { target, become });
    const isConditional = this.item.dependsOn !== undefined;
    const standIn = new PlannedHost(real, machine, {
      name: this.turn.subject.task.name,
      user: become?.user ?? '',
      doubts: this.doubts,
      runsCommands: settings.flag('check_mode') === false && isRunnable && !isConditional && !this.turn.run.bareHosts,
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
        if (hidesText && effect.kind === 'system') return { ...effect, host: name, diff: undefined };
        const isHidden = hidesText && effect.kind === 'file' && effect.diff !== undefined;
        return isHidden ? { ...effect, host: name, content: 'hidden', diff: undefined } : { ...effect, host: name };
      }),
    );
    this.pending.push(effects);
    await effects;
  }
}
