import type { TaskEnd } from '../engine/events.ts';
import type { Paint } from './palette.ts';
import { banner } from './recap.ts';
import { safeLine } from './text.ts';
import { duration } from './units.ts';

/** Times each task by the host that took longest over it. */
export class Slowest {
  private readonly tasks = new Map<string, { name: string; host: string; milliseconds: number }>();

  constructor(private readonly most = 0) {}

  hear({ play, task, host, status, milliseconds }: TaskEnd): void {
    const key = `${play.index} ${task.id}`;
    if (status === 'skipped' || milliseconds < (this.tasks.get(key)?.milliseconds ?? 0)) return;
    this.tasks.set(key, { name: task.name, host, milliseconds });
  }

  lines(paint: Paint): string[] {
    const rows = [...this.tasks.values()]
      .sort((one, other) => other.milliseconds - one.milliseconds)
      .slice(0, this.most);
    if (rows.length === 0) return [];
    const width = Math.max(...rows.map(({ host }) => safeLine(host).length));
    const lines = rows.map(({ name, host, milliseconds }) =>
      [duration(milliseconds).padStart(7), paint('dim', safeLine(host).padEnd(width)), safeLine(name)].join('  '),
    );
    return [...banner('SLOWEST TASKS'), ...lines];
  }
}
