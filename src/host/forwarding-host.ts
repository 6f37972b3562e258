import type { Action, Command, FileChange } from './change.ts';
import type { Host, Output } from './host.ts';
import type { Probe } from './probe.ts';

/** A base for hosts that stand in front of another and differ from it only in what becomes of changes. */
export abstract class ForwardingHost implements Host {
  constructor(protected readonly inner: Host) {}

  stat: Host['stat'] = (path, options) => this.inner.stat(path, options);
  digest: Host['digest'] = (path, algorithm) => this.inner.digest(path, algorithm);
  read: Host['read'] = (path) => this.inner.read(path);
  readLink: Host['readLink'] = (path) => this.inner.readLink(path);
  list: Host['list'] = (directory, options) => this.inner.list(directory, options);
  look = <State>(probe: Probe<State>) => this.inner.look(probe);

  abstract apply(change: FileChange): Promise<void>;
  abstract perform(action: Action): Promise<Output>;
  abstract run(command: Command): ReturnType<Host['run']>;
}
