import type { Host } from '../../../host/host.ts';
import type { Scope } from '../../../template/scope.ts';
import type { Node } from './node.ts';

/** What a check of one node's variables has to go on. */
export interface NodeSettings {
  readonly node: Node;
  readonly variables: Scope;
  /** Only for a setting that is in use: every question costs a round trip. */
  reach(): Promise<Host>;
  conceal(secret: string): void;
}
