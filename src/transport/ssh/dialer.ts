import { setTimeout as sleep } from 'node:timers/promises';
import pLimit, { type LimitFunction } from 'p-limit';
import { DroppedError } from './failures.ts';
import { type Hop, labelOf } from './hop.ts';
import type { Link } from './link.ts';

/** By default sshd starts to drop connections when ten have not yet logged in. */
const HANDSHAKES_PER_SERVER = 8;
const RETRY_MS = [50, 200, 800];

/** One attempt to log in, through the bastion's link if there is one. */
export type LogIn<L> = (hop: Hop, bastion: L | undefined, signal: AbortSignal) => Promise<L>;

interface Bastion<L> {
  readonly link: Promise<L>;
  readonly unneeded: AbortController;
  users: number;
}

/** Makes the links of one client for all hosts of a run, which share bastions and take turns at a busy server. */
export class Dialer<L extends Link> {
  private readonly gates = new Map<string, LimitFunction>();
  private readonly bastions = new Map<string, Bastion<L>>();

  constructor(private readonly logIn: LogIn<L>) {}

  /** The link is closed, or given up, when `signal` aborts. */
  async dial(hop: Hop, signal: AbortSignal): Promise<L> {
    const bastion = hop.jump && this.bastionFor(hop.jump);
    const leave = bastion && this.use(bastion);
    if (leave) signal.addEventListener('abort', leave);
    try {
      const link = await this.connect(hop, await bastion?.link, signal);
      signal.addEventListener('abort', () => link.close());
      if (leave) link.onLost(leave);
      if (signal.aborted) link.close();
      return link;
    } catch (error) {
      leave?.();
      throw error;
    }
  }

  private async connect(hop: Hop, bastion: L | undefined, signal: AbortSignal): Promise<L> {
    const attempt = async () => {
      signal.throwIfAborted();
      return this.logIn(hop, bastion, signal);
    };
    const gate = this.gateFor(hop);
    for (const pause of RETRY_MS) {
      try {
        return await gate(attempt);
      } catch (error) {
        if (!(error instanceof DroppedError)) throw error;
        await sleep(pause * (0.5 + Math.random()));
      }
    }
    return gate(attempt);
  }

  /** Hosts that share a ProxyCommand most likely share the sshd that it logs in to. */
  private gateFor(hop: Hop): LimitFunction {
    const server = hop.proxy?.template ?? labelOf(hop);
    const gate = this.gates.get(server) ?? pLimit(HANDSHAKES_PER_SERVER);
    this.gates.set(server, gate);
    return gate;
  }

  private bastionFor(hop: Hop): Bastion<L> {
    const key = JSON.stringify(hop);
    const known = this.bastions.get(key);
    if (known && !known.unneeded.signal.aborted) return known;
    const unneeded = new AbortController();
    const bastion = { link: this.dial(hop, unneeded.signal), unneeded, users: 0 };
    const giveUp = () => unneeded.abort();
    bastion.link.then((link) => link.onLost(giveUp), giveUp);
    this.bastions.set(key, bastion);
    return bastion;
  }

  /** Counts a user of the bastion until the returned function is called. The last to leave closes it. */
  private use(bastion: Bastion<L>): () => void {
    let hasLeft = false;
    bastion.users++;
    return () => {
      if (!hasLeft && --bastion.users === 0) bastion.unneeded.abort();
      hasLeft = true;
    };
  }
}
