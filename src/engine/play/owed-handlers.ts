import type { Leaf } from '../../playbook/tree.ts';
import type { RunState } from '../run-state.ts';

/** Handlers that were notified and did not get to their end. The next run finds nothing changed, so it will not run them. */
export class OwedHandlers {
  private readonly owed = new Map<Leaf, { readonly name: string; readonly hosts: string[] }>();

  add(handler: Leaf, name: string, host: string): void {
    const debt = this.owed.get(handler) ?? { name, hosts: [] };
    debt.hosts.push(host);
    this.owed.set(handler, debt);
  }

  tell(run: RunState): void {
    for (const [{ origin }, { name, hosts }] of this.owed) {
      const where = hosts.toSorted().join(', ');
      run.warn(
        `The handler '${name}' is still owed on ${where}. The next run may not notify it, so do its work yourself.`,
        origin,
      );
    }
  }
}
