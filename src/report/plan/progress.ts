import type { RunEvent } from '../../engine/events.ts';
import type { Pausable } from '../prompter.ts';
import { canRedraw, type Output } from '../terminal.ts';
import { safeLine } from '../text.ts';
import { publicUrl } from '../url.ts';

const FRAME_MILLISECONDS = 100;
const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';

/** One line that says what a plan is at, and leaves no trace. It shows only on a terminal. */
export class PlanProgress implements Pausable {
  private activity = '';
  private frame = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly stream: Output,
    private readonly env: NodeJS.ProcessEnv,
  ) {}

  hear(event: RunEvent): void {
    if (event.type === 'task-start') this.activity = event.task.name;
    if (event.type === 'download' && event.state === 'running') this.activity = `fetching ${publicUrl(event.url)}`;
  }

  resume(): void {
    if (!canRedraw(this.stream, this.env)) return;
    this.timer ??= setInterval(() => {
      this.draw(`${SPINNER.charAt(this.frame++ % SPINNER.length)} Planning  ${safeLine(this.activity)}`);
    }, FRAME_MILLISECONDS);
  }

  pause(): void {
    if (this.timer) this.draw('');
    clearInterval(this.timer);
    this.timer = undefined;
  }

  /** With wrapping off, the terminal cuts a line that is too long. */
  private draw(line: string): void {
    this.stream.write(`\r\x1b[K\x1b[?7l${line}\x1b[?7h\r`);
  }
}
