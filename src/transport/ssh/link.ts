import { ChannelRefusedError, type Process, UnreachableError } from '../transport.ts';
import { type Hop, labelOf } from './hop.ts';

/** On a slow link, a request for a channel may queue behind megabytes of an upload. */
export const MIN_OPEN_SECONDS = 30;

/** One logged-in SSH connection. When it is lost, everything that waits on it fails. */
export abstract class Link {
  protected lostBy: UnreachableError | undefined;
  private readonly dependants = new Set<(error: UnreachableError) => void>();

  constructor(protected readonly hop: Hop) {}

  abstract exec(command: string): Promise<Process>;

  /** Frees what carries the connection. */
  protected abstract hangUp(): void;

  close(): void {
    this.lose('it was closed');
  }

  /** Calls back once, when the link is lost or closed. Returns a way to stop listening. */
  onLost(listener: (error: UnreachableError) => void): () => void {
    if (this.lostBy) listener(this.lostBy);
    else this.dependants.add(listener);
    return () => this.dependants.delete(listener);
  }

  protected sessionRefusal(why: string): ChannelRefusedError {
    return new ChannelRefusedError(`${labelOf(this.hop)} refused a session: ${why}`, {
      mend: "Check MaxSessions in the host's sshd_config, and that this user may run commands.",
    });
  }

  protected lose(why: string): UnreachableError {
    if (this.lostBy) return this.lostBy;
    this.lostBy = this.lossError(why);
    this.hangUp();
    for (const dependant of this.dependants) dependant(this.lostBy);
    this.dependants.clear();
    return this.lostBy;
  }

  protected lossError(why: string): UnreachableError {
    return new UnreachableError(`The connection to ${labelOf(this.hop)} was lost: ${why}`, {
      mend: 'Check the host and the network, and run again.',
    });
  }
}
