import type { PlayInfo, RunEvent, TaskInfo } from '../../engine/events.ts';
import { type Paint, palette } from '../palette.ts';
import { Printer } from '../printer.ts';
import { banner, recapLines } from '../recap.ts';
import { detailsOnce } from '../repeats.ts';
import { Slowest } from '../slowest.ts';
import { wantsColor } from '../terminal.ts';
import { safeLine } from '../text.ts';
import { size } from '../units.ts';
import { publicUrl } from '../url.ts';
import type { EventOf, ReportOptions, View } from '../view.ts';
import { warningsOnce } from '../warnings.ts';
import { resultLines } from './result-lines.ts';

type Heading = { readonly play: PlayInfo; readonly task?: TaskInfo };

const NO_HOSTS = 'skipping: no hosts matched';

/** Lines for logs and pipes, as ansible-playbook prints them. A header comes again whenever other work cut in. */
export class PlainView extends Printer implements View {
  private readonly paint: Paint;
  private readonly warning;
  private readonly shorten;
  private readonly slowest;
  private heading: Heading | undefined;
  private runningPlays = 0;
  private runningTasks = 0;
  private readonly downloads = new Set<string>();
  private readonly lastProgress = new Map<string, string>();

  constructor(private readonly options: ReportOptions) {
    super();
    this.paint = palette(wantsColor(options.stdout, options.env));
    this.shorten = detailsOnce(this.paint);
    this.slowest = new Slowest(options.slowest);
    this.warning = warningsOnce(palette(wantsColor(options.stderr, options.env)));
  }

  handle(event: RunEvent): void {
    if (event.type === 'warning') this.print(this.options.stderr, this.warning(event));
    else this.print(this.options.stdout, this.linesOf(event));
  }

  async close(): Promise<void> {
    this.resume();
  }

  private linesOf(event: RunEvent): string[] {
    switch (event.type) {
      case 'play-start':
        this.runningPlays++;
        return [...this.headers(event), ...(event.hosts.length ? [] : [this.paint('cyan', NO_HOSTS)])];
      case 'play-end':
        this.runningPlays--;
        return [];
      case 'task-start':
        return this.startTask(event);
      case 'task-retry':
        return this.under(event, [this.paint('dim', retryLine(event))]);
      case 'task-progress':
        return this.under(event, this.progress(event));
      case 'task-end':
        this.runningTasks--;
        this.slowest.hear(event);
        this.lastProgress.delete(slotOf(event));
        return this.under(event, resultLines(event, { ...this.options, paint: this.paint }, this.shorten));
      case 'download':
        return this.download(event);
      case 'run-end':
        return [...this.slowest.lines(this.paint), ...recapLines(event.recap, this.paint)];
      default:
        return [];
    }
  }

  /** A header at the start tells what a silent log waits for, but it would stay empty if other lines came first. */
  private startTask(event: EventOf<'task-start'>): string[] {
    const isAlone = this.runningTasks++ <= 0 && this.runningPlays === 1;
    return isAlone && this.options.showOk && this.options.showSkipped ? this.headers(event) : [];
  }

  private under(heading: Heading, lines: string[]): string[] {
    return lines.length ? [...this.headers(heading), ...lines] : [];
  }

  private headers({ play, task }: Heading): string[] {
    const isNewPlay = this.heading?.play.index !== play.index;
    const isNewTask = task && (isNewPlay || this.heading?.task?.id !== task.id);
    this.heading = { play, task };
    return [
      ...(isNewPlay ? banner(`PLAY [${safeLine(play.name)}]`) : []),
      ...(isNewTask ? banner(`${task.isHandler ? 'RUNNING HANDLER' : 'TASK'} [${safeLine(task.name)}]`) : []),
    ];
  }

  private progress(event: EventOf<'task-progress'>): string[] {
    if (this.lastProgress.get(slotOf(event)) === event.message) return [];
    this.lastProgress.set(slotOf(event), event.message);
    return [this.paint('dim', safeLine(`waiting: [${event.host}] => ${event.message}`))];
  }

  private download({ url, state, received, total }: EventOf<'download'>): string[] {
    if (state === 'running') {
      if (this.downloads.has(url)) return [];
      this.downloads.add(url);
      return [this.paint('dim', `downloading: ${publicUrl(url)}${total ? ` (${size(total)})` : ''}`)];
    }
    this.downloads.delete(url);
    if (state === 'failed') return [this.paint('red', `download failed: ${publicUrl(url)}`)];
    return [this.paint('dim', `downloaded: ${publicUrl(url)} (${size(received)})`)];
  }
}

function retryLine({ host, task, retriesLeft }: EventOf<'task-retry'>): string {
  return safeLine(`FAILED - RETRYING: [${host}]: ${task.name} (${retriesLeft} retries left).`);
}

function slotOf({ play, host }: { play: PlayInfo; host: string }): string {
  return `${play.index} ${host}`;
}
