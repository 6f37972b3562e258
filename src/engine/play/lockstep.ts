/** A step's place in its play: its index at each level of nesting. */
export type Position = readonly number[];

/**
 * Keeps hosts in step, as Ansible's linear strategy does. Each host walks the play by itself and stops before each
 * task; when all have stopped, those at the earliest place go on. So hosts that took different ways, through a rescue
 * or an include, meet again afterwards.
 */
export class Lockstep {
  private readonly hosts: Set<string>;
  private readonly stopped = new Map<string, { readonly position: Position; goOn(): void }>();

  /** Hosts that are not named are never held. */
  constructor(hosts: readonly string[]) {
    this.hosts = new Set(hosts);
  }

  arrive(host: string, position: Position): Promise<void> | undefined {
    if (!this.hosts.has(host)) return undefined;
    return new Promise((goOn) => {
      this.stopped.set(host, { position, goOn });
      // Not at once, or the last to arrive would go on last: `run_once` takes the first host in the play's order.
      queueMicrotask(() => this.release());
    });
  }

  leave(host: string): void {
    if (this.hosts.delete(host)) this.release();
  }

  private release(): void {
    if (this.stopped.size === 0 || this.stopped.size < this.hosts.size) return;
    const positions = [...this.stopped.values()].map(({ position }) => position);
    const earliest = positions.reduce((first, each) => (compare(each, first) < 0 ? each : first));
    for (const host of this.hosts) {
      const stop = this.stopped.get(host);
      if (!stop || compare(stop.position, earliest) !== 0) continue;
      this.stopped.delete(host);
      stop.goOn();
    }
  }
}

function compare(one: Position, other: Position): number {
  for (const [level, index] of one.entries()) {
    const difference = index - (other[level] ?? Number.NEGATIVE_INFINITY);
    if (difference !== 0) return difference;
  }
  return one.length - other.length;
}
