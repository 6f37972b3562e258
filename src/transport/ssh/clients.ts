import type { Master } from '../openssh/master.ts';
import type { BuiltinLink } from './builtin-link.ts';
import { Dialer } from './dialer.ts';
import { Handshake } from './handshake.ts';
import type { Hop } from './hop.ts';
import { Keyring } from './keyring.ts';
import type { Link } from './link.ts';
import { needAfter, statedNeed } from './needs.ts';
import { commandSocket, tcpSocket } from './sockets.ts';
import type { SshContext, SshTarget } from './target.ts';
import { type Ask, takingTurns } from './terminal.ts';

/** Logs in with the built-in client, which is the quicker, or with OpenSSH's where that is wanted or needed. */
export class Clients {
  private readonly keyring = new Keyring();
  private readonly ask: Ask | undefined;
  private readonly builtin = new Dialer<BuiltinLink>(async (hop, bastion, signal) => {
    const direct = () => (hop.proxy ? commandSocket(hop.proxy.command, this.context.env) : tcpSocket(hop));
    return new Handshake(hop, this.keyring, this.ask).run(bastion ? await bastion.tunnel(hop) : direct(), signal);
  });
  private openSsh: Promise<Dialer<Master>> | undefined;
  /** The hosts that only OpenSSH could log in to, so that no later login is refused first. */
  private readonly provenNeeds = new WeakMap<SshTarget, string>();
  private readonly toldNeeds = new Set<string>();

  constructor(private readonly context: SshContext) {
    this.ask = context.prompter && takingTurns(context.prompter);
  }

  async dial(target: SshTarget, hop: Hop, signal: AbortSignal): Promise<Link> {
    if (target.sshExecutable) return this.dialOpenSsh(hop, signal);
    let need = this.provenNeeds.get(target) ?? statedNeed(hop, this.keyring);
    if (!need) {
      try {
        return await this.builtin.dial(hop, signal);
      } catch (error) {
        need = await needAfter(error, this.keyring, this.context.env);
        if (!need) throw error;
      }
    }
    this.tell(need, target);
    const link = await this.dialOpenSsh(hop, signal);
    this.provenNeeds.set(target, need);
    return link;
  }

  private tell(need: string, { host }: SshTarget): void {
    if (this.toldNeeds.has(need)) return;
    this.toldNeeds.add(need);
    this.context.warn?.(
      `Using the system's ssh for ${host} and hosts like it, because of ${need}. Set ansible_ssh_executable=ssh to choose it yourself.`,
    );
  }

  private async dialOpenSsh(hop: Hop, signal: AbortSignal): Promise<Link> {
    this.openSsh ??= import('../openssh/log-in.ts').then(
      ({ loggingIn }) => new Dialer(loggingIn(this.context, this.ask)),
    );
    return (await this.openSsh).dial(hop, signal);
  }
}
