import { at, InputError } from '../../base/errors.ts';
import { leavesOf, type Play, type Step } from '../../playbook/tree.ts';
import type { Data } from '../../template/data.ts';
import { str } from '../../template/python/str.ts';
import { resolve } from '../../template/render.ts';
import type { Value } from '../../template/value.ts';
import type { PlayInfo } from '../events.ts';
import type { HostState } from '../hosts/host-state.ts';
import type { RunState } from '../run-state.ts';
import { asFlag, asNumber, displayText } from '../task/settings.ts';
import { Batch, type Rules } from './batch.ts';
import { HostWalk } from './host-walk.ts';
import { Milestone } from './milestone.ts';
import { isSelected } from './tags.ts';
import { hostsMatching, inBatches, inOrder, type Limit } from './targets.ts';

/** One play, from waiting for earlier ones to its end on every host. */
export class PlayRun {
  readonly info: PlayInfo;
  private readonly hostsKnown = new Milestone();
  private readonly ended = new Milestone();
  /** The hosts that a later play may take before this one ends. */
  private readonly endedOn = new Map<string, Milestone>();

  constructor(
    private readonly state: RunState,
    private readonly play: Play,
    private readonly earlier: readonly PlayRun[],
    private readonly limit: Limit,
  ) {
    const name = displayText(play.name ?? play.hosts, state.variables.ofPlay(play));
    this.info = { index: earlier.length, name: state.secrets.maskText(name) };
  }

  async run(): Promise<void> {
    try {
      await this.waitFor((play, whole) => (whole ? play.ended : play.hostsKnown));
      if (!this.state.isStopped) await this.runBatches();
    } catch (error) {
      this.state.isStopped = true;
      throw error;
    } finally {
      for (const milestone of [this.hostsKnown, this.ended, ...this.endedOn.values()]) milestone.reach();
    }
  }

  private async waitFor(milestoneOf: (play: PlayRun, whole: boolean) => Milestone): Promise<void> {
    // A plan takes one play and one task at a time, so that it comes out the same every time.
    if (this.state.planner) return this.earlier.at(-1)?.ended.reached;
    for (const { play, whole } of this.play.waits) {
      const other = this.earlier[play];
      if (other) await milestoneOf(other, whole).reached;
    }
  }

  private async runBatches(): Promise<void> {
    const { matched, hosts, rules, serial } = at(this.play.origin, () => ({
      ...this.findHosts(),
      rules: this.rules(),
      serial: this.value(this.play.serial),
    }));
    // A play that can fail as a whole lets no host go on until it is known not to have.
    const isAllOrNothing = rules.maxFailPercentage !== undefined || rules.hasFatalTasks;
    if (!isAllOrNothing) for (const host of hosts) this.endedOn.set(host.name, new Milestone());
    this.hostsKnown.reach();

    let isAnnounced = false;
    const announce = () => {
      if (isAnnounced) return;
      isAnnounced = true;
      const names = hosts.map(({ name }) => name);
      this.state.emit({ type: 'play-start', play: this.info, hosts: names, steps: this.stepCount(rules) });
    };
    if (hosts.length === 0) {
      await this.waitFor((play) => play.ended);
      if (!this.state.isStopped) announce();
    }
    for (const members of at(this.play.origin, () => inBatches(hosts, serial))) {
      const batch = new Batch(this.state, this.play, this.info, rules, members, matched);
      const walks = await Promise.allSettled(members.map((host) => this.runHost(batch, host, announce)));
      for (const walk of walks) if (walk.status === 'rejected') throw walk.reason;
      if (batch.isAborted || members.every((host) => host.lost)) this.state.isStopped = true;
      if (this.state.isStopped || batch.ending === 'end_play') break;
    }
    if (isAnnounced) this.state.emit({ type: 'play-end', play: this.info });
  }

  private async runHost(batch: Batch, host: HostState, announce: () => void): Promise<void> {
    try {
      await this.waitFor((play) => play.endedOn.get(host.name) ?? play.ended);
      if (this.state.isStopped || host.lost) return;
      announce();
      await new HostWalk(batch, host).walkPlay();
      this.state.emit({ type: 'host-end', play: this.info, host: host.name, failed: host.lost !== undefined });
    } catch (error) {
      this.state.isStopped = true;
      throw error;
    } finally {
      batch.lockstep.leave(host.name);
      this.endedOn.get(host.name)?.reach();
    }
  }

  private findHosts(): Record<'matched' | 'hosts', HostState[]> {
    const patterns = [this.value(this.play.hosts) ?? []].flat().map(str);
    const names = hostsMatching(this.state, patterns, this.limit);
    const order = this.value(this.play.order);
    const ordered = inOrder(names, order === undefined ? order : str(order));
    return {
      matched: names.map((name) => this.state.host(name)),
      hosts: ordered.map((name) => this.state.host(name)).filter((host) => !host.lost),
    };
  }

  private rules(): Rules {
    const { config } = this.state.project;
    const { waits, sections, maxFailPercentage, forceHandlers, gatherFacts } = this.play;
    const startsHostByHost = waits.length > 0 && waits.every(({ whole }) => !whole);
    const strategy = str(this.value(this.play.strategy) ?? (startsHostByHost ? 'free' : config.strategy));
    const kind = strategy.replace(/^(ansible\.builtin\.|mitogen_)/, '');
    if (!['linear', 'free', 'host_pinned'].includes(kind)) {
      throw new InputError(`The strategy '${strategy}' is not supported`, { mend: 'Use linear or free.' });
    }
    const [most, gathers] = [this.value(maxFailPercentage), this.value(gatherFacts)];
    const leaves = [...leavesOf(sections.flat())];
    return {
      inStep: kind === 'linear' || this.state.planner !== undefined,
      maxFailPercentage: most === undefined ? undefined : asNumber('max_fail_percentage', str(most).replace(/%$/, '')),
      forceHandlers: asFlag('force_handlers', this.value(forceHandlers) ?? config.forceHandlers),
      gathers: asFlag('gather_facts', gathers ?? config.gathering !== 'explicit'),
      hasFatalTasks: leaves.some(({ context }) => context.settings.any_errors_fatal ?? config.anyErrorsFatal),
    };
  }

  private stepCount({ gathers }: Rules): number {
    const steps: Step[] = [...(gathers ? [this.play.gather] : []), ...this.play.sections.flat()];
    const leaves = [...leavesOf(steps)].filter((leaf) => leaf.kind !== 'meta');
    return leaves.filter(({ context }) => isSelected(context.tags, this.state.project.config)).length;
  }

  private value(data: Data | undefined): Value | undefined {
    return data === undefined ? undefined : (resolve(data, this.state.variables.ofPlay(this.play)) ?? undefined);
  }
}
