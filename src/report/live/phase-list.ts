import { Listr, type ListrRenderer, type ListrTask, ListrTaskState, Spinner } from 'listr2';
import { hostsThat, type Progress } from './board.ts';
import type { Phase, PhaseState } from './phase-line.ts';

const FRAME_MILLISECONDS = 100;

const FINAL_STATES: Partial<Record<ListrTaskState, PhaseState>> = {
  [ListrTaskState.COMPLETED]: 'done',
  [ListrTaskState.FAILED]: 'failed',
  [ListrTaskState.SKIPPED]: 'skipped',
};

interface RendererOptions {
  onFrame(spinner: string): void;
}

/** listr2's own renderer redraws the whole list, and garbles one that is taller than the screen. */
class FrameRenderer implements ListrRenderer {
  static nonTTY = true;
  static rendererOptions: RendererOptions;
  static rendererTaskOptions = {};
  private readonly spinner = new Spinner();

  constructor(
    _tasks: unknown,
    private readonly options: Partial<RendererOptions>,
  ) {}

  render(): void {
    this.spinner.start(() => this.options.onFrame?.(this.spinner.fetch()), FRAME_MILLISECONDS);
  }

  end(): void {
    this.spinner.stop();
  }
}

/** A run's plays as a listr2 list. The engine decides when a play runs, so each task follows one and says how it went. */
export class PhaseList {
  private readonly list;
  private readonly endings = new Map<Progress, () => void>();
  private readonly finished: Promise<unknown>;

  constructor(
    private readonly plays: readonly Progress[],
    onFrame: RendererOptions['onFrame'],
  ) {
    this.list = new Listr(
      plays.map((play) => this.follow(play)),
      {
        concurrent: true,
        exitOnError: false,
        registerSignalListeners: false,
        renderer: FrameRenderer,
        rendererOptions: { onFrame },
      },
    );
    this.finished = this.list.run();
  }

  get phases(): Phase[] {
    return this.plays.map((play, index) => {
      const final = FINAL_STATES[this.list.tasks[index]?.state ?? ListrTaskState.WAITING];
      return { play, state: final ?? (play.startedAt === undefined ? 'waiting' : 'running') };
    });
  }

  end(play: Progress): void {
    this.endings.get(play)?.();
  }

  async endAll(): Promise<void> {
    for (const end of this.endings.values()) end();
    await this.finished;
  }

  private follow(play: Progress): ListrTask {
    const ended = new Promise<void>((resolve) => this.endings.set(play, resolve));
    return {
      title: play.name,
      task: async (_context, task) => {
        await ended;
        if (play.hosts.size === 0) task.skip();
        else if (play.endedAt === undefined || hostsThat('failed', play)) throw new Error(`${play.name} failed`);
      },
    };
  }
}
