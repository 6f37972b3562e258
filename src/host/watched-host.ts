import type { Action, Change, Command, FileChange } from './change.ts';
import { ForwardingHost } from './forwarding-host.ts';
import type { Host, Output } from './host.ts';

/** Tells a watcher of each change before it is made. */
export class WatchedHost extends ForwardingHost {
  constructor(
    inner: Host,
    private readonly watch: (change: Change) => void | Promise<void>,
  ) {
    super(inner);
  }

  async apply(change: FileChange): Promise<void> {
    await this.watch(change);
    return this.inner.apply(change);
  }

  async perform(action: Action): Promise<Output> {
    await this.watch(action);
    return this.inner.perform(action);
  }

  async run(command: Command): Promise<Output> {
    await this.watch(command);
    return this.inner.run(command);
  }
}
