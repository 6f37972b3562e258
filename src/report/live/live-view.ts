import { onExit } from 'signal-exit';
import type { RunEvent } from '../../engine/events.ts';
import { palette } from '../palette.ts';
import { recapLines } from '../recap.ts';
import { detailsOnce } from '../repeats.ts';
import { Slowest } from '../slowest.ts';
import { wantsColor } from '../terminal.ts';
import { count, duration, size } from '../units.ts';
import type { EventOf, ReportOptions, View } from '../view.ts';
import { warningsOnce } from '../warnings.ts';
import { Board, type Progress } from './board.ts';
import type { Canvas } from './canvas.ts';
import { layOut } from './layout.ts';
import { NoticeQueue } from './notice-queue.ts';
import { noticeBlocks, noticesOf } from './notices.ts';
import { isOver, nameColumn, type Phase, phaseLine } from './phase-line.ts';
import { PhaseList } from './phase-list.ts';
import { Screen } from './screen.ts';

/** Phases that move on a terminal, under permanent lines for all that must not be missed. */
export class LiveView implements View {
  private readonly board = new Board();
  private readonly notices = new NoticeQueue();
  private readonly retired = new Set<Progress>();
  private readonly screen;
  private readonly look;
  private readonly warning;
  private readonly shorten;
  private readonly slowest;
  private readonly forgetExit = onExit(() => this.settle());
  private list: PhaseList | undefined;
  private closing: Promise<void> | undefined;
  private isPaused = false;

  constructor(private readonly options: ReportOptions) {
    this.screen = new Screen(options.stdout);
    this.look = { ...options, paint: palette(wantsColor(options.stdout, options.env)) };
    this.shorten = detailsOnce(this.look.paint);
    this.slowest = new Slowest(options.slowest);
    this.warning = warningsOnce(palette(wantsColor(options.stderr, options.env)));
  }

  handle(event: RunEvent): void {
    const now = performance.now();
    this.board.apply(event, now);
    switch (event.type) {
      case 'run-start':
        this.list = new PhaseList([...this.board.plays.values()], (spinner) => this.draw(spinner));
        break;
      case 'task-start':
        this.notices.taskStarted(event);
        break;
      case 'task-end':
        this.slowest.hear(event);
        this.notices.taskEnded(event, noticesOf(event, this.look), now);
        break;
      case 'play-end': {
        const play = this.board.plays.get(event.play.index);
        if (play) this.list?.end(play);
        break;
      }
      case 'warning':
        this.screen.print(this.warning(event), { topic: 'warnings', stream: this.options.stderr });
        if ((!this.list || this.closing) && !this.isPaused) this.screen.draw([]);
        break;
      case 'run-end':
        this.closing ??= this.finish(event);
    }
  }

  pause(): void {
    this.printNotices();
    this.screen.draw([]);
    this.isPaused = true;
  }

  resume(): void {
    this.isPaused = false;
  }

  close(): Promise<void> {
    this.closing ??= this.finish();
    return this.closing;
  }

  private draw(spinner: string): void {
    if (this.isPaused) return;
    const canvas = this.canvas(spinner);
    const scene = { phases: this.phases(), downloads: [...this.board.downloads.values()], nameWidth: this.nameWidth() };
    const { retired, lines } = layOut(scene, this.screen.rows, canvas);
    this.printNotices(canvas.now);
    this.retire(retired);
    this.screen.draw(lines);
  }

  private async finish(end?: EventOf<'run-end'>): Promise<void> {
    await this.list?.endAll();
    this.forgetExit();
    this.settle();
    const { paint } = this.look;
    if (end)
      this.screen.print([this.totals(end), ...this.slowest.lines(paint), ...recapLines(end.recap, paint)], {
        topic: 'phases',
      });
    this.screen.draw([]);
  }

  /** Leaves permanent lines only. It also runs when a signal or a crash ends the process. */
  private settle(): void {
    this.printNotices();
    const phases = this.phases().filter(({ state }) => state !== 'waiting');
    this.retire(phases.map((phase) => (isOver(phase) ? phase : { ...phase, state: 'failed' })));
    this.screen.draw([]);
  }

  private totals({ milliseconds }: EventOf<'run-end'>): string {
    const { files, bytes } = this.board.downloaded;
    const downloads = files ? `, with ${count(files, 'download')} (${size(bytes)})` : '';
    return this.look.paint('dim', `  ${duration(milliseconds)} in all${downloads}`);
  }

  private printNotices(now?: number): void {
    for (const batch of this.notices.take(now)) {
      for (const block of noticeBlocks(batch, this.look, this.shorten)) this.screen.print(block);
    }
  }

  private retire(phases: readonly Phase[]): void {
    for (const { play } of phases) this.retired.add(play);
    const lines = phases.map((phase) => phaseLine(phase, this.nameWidth(), this.canvas()));
    this.screen.print(lines, { topic: 'phases' });
  }

  private phases(): Phase[] {
    return this.list?.phases.filter(({ play }) => !this.retired.has(play)) ?? [];
  }

  private nameWidth(): number {
    const names = [...this.board.plays.values()].map(({ name }) => name);
    return nameColumn(names, this.screen.columns);
  }

  private canvas(spinner = ''): Canvas {
    return { columns: this.screen.columns, now: performance.now(), spinner, paint: this.look.paint };
  }
}
