import { InputErrors, type SlipwayError } from '../../base/errors.ts';
import type { BundleLink } from '../../content/bundle/link.ts';
import type { RunEvent } from '../events.ts';

/** Tells what a bundle could not give from what the playbook does not mind going without. */
export class Shortfalls {
  private readonly excused = new Set<string>();

  constructor(private readonly bundle: BundleLink) {}

  hear(event: RunEvent): void {
    if (event.type !== 'task-end') return;
    for (const { failure } of event.items?.length ? event.items : [event]) {
      if (!failure) continue;
      if (event.recovery) this.excused.add(failure.message);
      for (const error of this.bundle.shortfalls)
        if (error.message === failure.message) error.origin ??= failure.origin ?? event.task.origin;
    }
  }

  /** Those of tasks with `ignore_errors` or a `rescue`. */
  get passedOver(): SlipwayError[] {
    return this.distinct().filter(({ message }) => this.excused.has(message));
  }

  throwIfAny(): void {
    const errors = this.distinct().filter(({ message }) => !this.excused.has(message));
    if (errors.length > 0) throw new InputErrors(errors);
  }

  private distinct(): SlipwayError[] {
    const errors = new Map([...this.bundle.shortfalls].reverse().map((error) => [error.message, error]));
    return [...errors.values()].sort((one, other) => (one.message < other.message ? -1 : 1));
  }
}
