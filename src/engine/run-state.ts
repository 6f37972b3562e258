import { setMaxListeners } from 'node:events';
import type { Origin } from '../base/errors.ts';
import { cachePath } from '../base/paths.ts';
import { Downloads } from '../content/download/downloads.ts';
import type { Listener } from './events.ts';
import { Connections } from './hosts/connections.ts';
import { Forks } from './hosts/forks.ts';
import { HostState } from './hosts/host-state.ts';
import type { Project, RunOptions } from './options.ts';
import { Planner } from './plan/planner.ts';
import { Secrets } from './secrets.ts';
import { Variables } from './variables/variables.ts';

/** What all the plays of one run share. */
export class RunState {
  readonly hosts = new Map<string, HostState>();
  readonly secrets = new Secrets();
  readonly variables: Variables;
  readonly connections: Connections;
  readonly downloads: Downloads;
  readonly forks: Forks;
  /** Present when the run is a plan. */
  readonly planner: Planner | undefined;
  readonly signal: AbortSignal;
  readonly emit: Listener;
  /** A play has failed as a whole, so no more start. */
  isStopped = false;

  constructor(
    readonly project: Project,
    readonly options: RunOptions,
  ) {
    const { env, config } = project;
    this.emit = options.listener;
    this.signal = AbortSignal.any(options.signal ? [options.signal] : []);
    setMaxListeners(0, this.signal);
    this.variables = new Variables(this);
    this.connections = new Connections({ env, prompter: options.prompter });
    this.planner = options.check ? new Planner() : undefined;
    this.forks = new Forks(config.forks);
    this.downloads = new Downloads({
      cache: cachePath(env, 'downloads'),
      env,
      onProgress: (progress) => this.emit({ type: 'download', ...progress }),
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
