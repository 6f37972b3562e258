import { setMaxListeners } from 'node:events';
import type { Origin } from '../base/errors.ts';
import { cachePath } from '../base/paths.ts';
import { Downloads } from '../content/download/downloads.ts';
import type { Listener } from './events.ts';
import { Connections } from './hosts/connections.ts';
import { Forks } from './hosts/forks.ts';
import { HostState } from './hosts/host-state.ts';
import type { Project, RunOptions } from './options.ts';
import { BareHosts } from './plan/bare-hosts.ts';
import { Planner } from './plan/planner.ts';
import { OwedHandlers } from './play/owed-handlers.ts';
import { hostsOfOtherShards } from './play/shard.ts';
import { Secrets } from './secrets.ts';
import { Variables } from './variables/variables.ts';

/** What all the plays of one run share. */
export class RunState {
  readonly hosts = new Map<string, HostState>();
  readonly secrets = new Secrets();
  readonly owedHandlers = new OwedHandlers();
  readonly variables: Variables;
  readonly connections: Connections;
  readonly downloads: Downloads;
  readonly forks: Forks;
  readonly hostsOfOtherShards: ReadonlySet<string>;
  /** Present when the run is a plan. */
  readonly planner: Planner | undefined;
  /** Present when that plan is offline. */
  readonly bareHosts: BareHosts | undefined;
  readonly signal: AbortSignal;
  readonly emit: Listener;
  /** A play has failed as a whole, so no more start. */
  isStopped = false;

  constructor(
    readonly project: Project,
    readonly options: RunOptions,
  ) {
    const { env, config } = project;
    this.hostsOfOtherShards = hostsOfOtherShards(project.inventory, options.shard);
    this.emit = options.listener;
    project.vault.watch((secret) => this.secrets.addDecrypted(secret));
    this.signal = AbortSignal.any(options.signal ? [options.signal] : []);
    setMaxListeners(0, this.signal);
    this.variables = new Variables(this);
    this.connections = new Connections({ env, prompter: options.prompter, warn: (message) => this.warn(message) });
    this.planner = options.check ? new Planner(project.cwd, options.offline ?? false) : undefined;
    this.bareHosts = options.check && options.offline ? new BareHosts(this) : undefined;
    this.forks = new Forks(config.forks);
    this.downloads = new Downloads({
      cache: cachePath(env, 'downloads'),
      env,
      offline: this.bareHosts !== undefined,
      bundle: options.bundle,
      onProgress: (progress) => this.emit({ type: 'download', ...progress, url: this.secrets.maskText(progress.url) }),
    });
  }

  host(name: string): HostState {
    const host = this.hosts.get(name) ?? new HostState(name);
    this.hosts.set(name, host);
    return host;
  }

  warn(message: string, origin?: Origin): void {
    this.emit({ type: 'warning', message: this.secrets.maskText(message), origin });
  }

  async close(): Promise<void> {
    await Promise.all([this.connections.closeAll(), this.downloads.close()]);
  }
}
