import type { Output } from './terminal.ts';
import { joinLines } from './text.ts';

/** Writes lines at once or, while paused, keeps them in order for later. */
export class Printer {
  private held: [Output, string][] | undefined;

  print(stream: Output, lines: readonly string[]): void {
    if (lines.length === 0) return;
    if (this.held) this.held.push([stream, joinLines(lines)]);
    else stream.write(joinLines(lines));
  }

  pause(): void {
    this.held ??= [];
  }

  resume(): void {
    for (const [stream, text] of this.held ?? []) stream.write(text);
    this.held = undefined;
  }
}
