import { ChannelRefusedError, type Process, type Transport, UnreachableError } from '../transport.ts';
import { Clients } from './clients.ts';
import { resolveHop } from './hop.ts';
import type { Link } from './link.ts';
import type { SshContext, SshTarget } from './target.ts';

const shared = new WeakMap<SshContext, Clients>();

/** Starts processes over one SSH connection, which is made anew whenever it has been lost or closed. */
export class SshTransport implements Transport {
  private readonly clients: Clients;
  private current: { readonly link: Promise<Link>; readonly closed: AbortController } | undefined;

  constructor(
    private readonly target: SshTarget,
    private readonly context: SshContext,
  ) {
    this.clients = shared.get(context) ?? new Clients(context);
    shared.set(context, this.clients);
  }

  async start(command: string): Promise<Process> {
    const link = await this.link();
    try {
      return await link.exec(command);
    } catch (error) {
      // sshd frees a closed session only after it has handled the requests that arrived with the close.
      if (error instanceof ChannelRefusedError) return link.exec(command);
      throw error;
    }
  }

  async close(): Promise<void> {
    this.current?.closed.abort(new UnreachableError(`The connection to ${this.target.host} was closed`));
    this.current = undefined;
  }

  private link(): Promise<Link> {
    if (this.current) return this.current.link;
    const closed = new AbortController();
    const link = this.clients.dial(this.target, resolveHop(this.target, this.context.env), closed.signal);
    const forget = () => {
      if (this.current?.link === link) this.current = undefined;
    };
    this.current = { link, closed };
    link.then((made) => made.onLost(forget), forget);
    return link;
  }
}
