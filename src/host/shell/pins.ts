import { UnreachableError } from '../../transport/transport.ts';
import { CLOSE_DESCRIPTORS, DESCRIPTORS } from './protocol.ts';
import type { Pin, ShellResult } from './shell.ts';

/** How long a shell with pins outlives the last word from the controller. The controller gives a link up sooner. */
export const LEASE_SECONDS = 90;
const RENEWALS_PER_LEASE = 9;

const RENEW = 'kill -USR1 $_slipway_lease';
const END_LEASE = '{ kill -KILL $_slipway_lease; wait $_slipway_lease; } 2>/dev/null; unset _slipway_lease';

/** A link that is cut without a word never ends the shell's input, so a watcher ends the shell when renewals stop. */
function startLease(pauseSeconds: number): string {
  const watch = `while sleep ${pauseSeconds} && kill -0 $$; do
    [ $((missed += 1)) -lt ${RENEWALS_PER_LEASE} ] || { kill -KILL $$; exit; }
  done`;
  return `(${CLOSE_DESCRIPTORS}; missed=0; trap missed=0 USR1; ${watch}) </dev/null >/dev/null 2>&1 & _slipway_lease=$!`;
}

/** The descriptors that one shell keeps open for the controller. */
export class Pins {
  private readonly taken = new Map<number, AbortController>();
  private renewal: NodeJS.Timeout | undefined;

  /** @param run Runs a script in the shell itself. */
  constructor(
    private readonly run: (script: string) => Promise<ShellResult>,
    private readonly leaseSeconds: number,
  ) {}

  get isEmpty(): boolean {
    return this.taken.size === 0;
  }

  /** Undefined when the shell has no descriptor left. */
  add(): Pin | undefined {
    const descriptor = DESCRIPTORS.find((each) => !this.taken.has(each));
    if (descriptor === undefined) return undefined;
    if (this.isEmpty) {
      const pause = this.leaseSeconds / RENEWALS_PER_LEASE;
      this.tell(startLease(pause));
      this.renewal = setInterval(() => this.tell(RENEW), pause * 1000).unref();
    }
    const loss = new AbortController();
    this.taken.set(descriptor, loss);
    const remove = () => this.taken.get(descriptor) === loss && this.remove(descriptor);
    return { descriptor, lost: loss.signal, run: this.run, remove };
  }

  /** The shell is gone. */
  lose(reason: unknown = new UnreachableError('The shell on the host ended')): void {
    clearInterval(this.renewal);
    const losses = [...this.taken.values()];
    this.taken.clear();
    for (const loss of losses) loss.abort(reason);
  }

  private remove(descriptor: number): void {
    this.taken.delete(descriptor);
    if (this.isEmpty) clearInterval(this.renewal);
    this.tell(`exec ${descriptor}>&-${this.isEmpty ? `; ${END_LEASE}` : ''}`);
  }

  /** It fails only when the shell is gone, and `lose` tells of that. */
  private tell(script: string): void {
    this.run(script).catch(() => {});
  }
}
