import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit, { type LimitFunction } from 'p-limit';
import { DroppedError, Handshake } from './handshake.ts';
import { type Hop, labelOf } from './hop.ts';
import { Keyring } from './keyring.ts';
import type { Link } from './link.ts';
import { commandSocket, tcpSocket } from './sockets.ts';
import type { SshContext } from './target.ts';
import { type Ask, takingTurns } from './terminal.ts';

/** By default sshd starts to drop connections when ten have not yet logged in. */
const HANDSHAKES_PER_SERVER = 8;
const RETRY_MS = [50, 200, 800];

interface Bastion {
  readonly link: Promise<Link>;
  readonly unneeded: AbortController;
  users: number;
}

/** Makes links, and holds what all hosts of a run share: keys, bastions and the terminal. */
export class Dialer {
  private readonly keyring = new Keyring();
  private readonly ask: Ask | undefined;
  private readonly gates = new Map<string, LimitFunction>();
  private readonly bastions = new Map<string, Bastion>();

  constructor(private readonly context: SshContext) {
    this.ask = context.prompter && takingTurns(context.prompter);
  }

  /** The link is closed, or given up, when `signal` aborts. */
  async dial(hop: Hop, signal: AbortSignal): Promise<Link> {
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

  private async connect(hop: Hop, bastion: Link | undefined, signal: AbortSignal): Promise<Link> {
    const attempt = async () => {
      signal.throwIfAborted();
      const socket = bastion ? await bastion.tunnel(hop) : this.socketTo(hop);
      return new Handshake(hop, this.keyring, this.ask).run(socket, signal);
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

  private socketTo(hop: Hop): Duplex {
    return hop.proxy ? commandSocket(hop.proxy.command, this.context.env) : tcpSocket(hop);
  }

  /** Hosts that share a ProxyCommand most likely share the sshd that it logs in to. */
  private gateFor(hop: Hop): LimitFunction {
    const server = hop.proxy?.template ?? labelOf(hop);
    const gate = this.gates.get(server) ?? pLimit(HANDSHAKES_PER_SERVER);
    this.gates.set(server, gate);
    return gate;
  }

  private bastionFor(hop: Hop): Bastion {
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
  private use(bastion: Bastion): () => void {
    let hasLeft = false;
    bastion.users++;
    return () => {
      if (!hasLeft && --bastion.users === 0) bastion.unneeded.abort();
      hasLeft = true;
    };
  }
}
