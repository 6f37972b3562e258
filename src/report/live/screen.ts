import type { Output } from '../terminal.ts';
import { joinLines } from '../text.ts';

const CLEAR_LINE = '\x1b[K';
const CLEAR_BELOW = '\x1b[J';
const WRAP_OFF = '\x1b[?7l';
const WRAP_ON = '\x1b[?7h';

/**
 * A live area under permanent lines. Between frames the cursor rests, visible, on an empty line above the area.
 * So nothing needs counting back after a resize, and even a killed process leaves the terminal as it found it.
 */
export class Screen {
  private queue: [Output, string][] = [];
  private topic: string | undefined;
  private isDrawn = false;

  constructor(private readonly stdout: Output) {}

  /** The last column stays empty, since terminals differ on what a full line does. */
  get columns(): number {
    return Math.max(1, (this.stdout.columns ?? 0) - 1);
  }

  get rows(): number {
    return Math.max(1, (this.stdout.rows ?? 0) - 2);
  }

  /** Adds a paragraph of permanent lines, which appears with the next frame. Those on one topic join up. */
  print(lines: readonly string[], { topic, stream = this.stdout }: { topic?: string; stream?: Output } = {}): void {
    if (lines.length === 0) return;
    if (topic === undefined || topic !== this.topic) this.queue.push([this.stdout, '\n']);
    this.queue.push([stream, joinLines(lines)]);
    this.topic = topic;
  }

  draw(lines: readonly string[]): void {
    if (this.queue.length || lines.length === 0) this.clear();
    for (const [stream, text] of this.queue) stream.write(text);
    this.queue = [];
    if (lines.length === 0) return;
    this.stdout.write(frame(lines));
    this.isDrawn = true;
  }

  clear(): void {
    if (this.isDrawn) this.stdout.write(frame(['']));
    this.isDrawn = false;
  }
}

/** Writes over the last frame, as clearing it first would flicker. */
function frame(lines: readonly string[]): string {
  const body = lines.map((line) => `\n${line}${CLEAR_LINE}`).join('');
  return `${WRAP_OFF}\r${CLEAR_LINE}${body}${CLEAR_BELOW}\x1b[${lines.length}A\r${WRAP_ON}`;
}
