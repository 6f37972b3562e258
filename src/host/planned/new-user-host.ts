import { Unknown } from '../../base/unknown.ts';
import { ForwardingHost } from '../forwarding-host.ts';
import type { Host } from '../host.ts';
import type { Probe } from '../probe.ts';
import type { UserEntry } from '../users.ts';

export interface NewUser extends UserEntry {
  /** The task that makes the user. */
  readonly task: string;
}

/** A host as a user whom the plan has yet to make. Root reads the files, and nothing that was meant for the user runs. */
export class NewUserHost extends ForwardingHost {
  constructor(
    asRoot: Host,
    private readonly user: NewUser,
  ) {
    super(asRoot);
  }

  override look = async <State>(probe: Probe<State>): Promise<State> => {
    if (probe.asNewUser) return probe.asNewUser(this.user);
    return probe.stable || probe.isPublic ? this.inner.look(probe) : this.refuse();
  };

  apply = this.refuse;
  perform = this.refuse;
  run = this.refuse;

  private refuse(): never {
    throw new Unknown(this.user.task);
  }
}
