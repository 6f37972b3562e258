export interface Progress {
  /** Without its login and query. */
  readonly url: string;
  readonly state: 'running' | 'done' | 'failed';
  readonly received: number;
  readonly total?: number;
}

const REPORT_EVERY_MS = 100;

/** Tells how far one download has come, at a pace that a screen can follow. */
export class Meter {
  private received = 0;
  private total: number | undefined;
  private reportedAt = 0;

  constructor(
    private readonly url: string,
    private readonly listener: (progress: Progress) => void,
  ) {}

  async *count(chunks: AsyncIterable<Buffer>, total: number | undefined): AsyncIterable<Buffer> {
    this.received = 0;
    this.total = total;
    this.report('running');
    for await (const chunk of chunks) {
      this.received += chunk.length;
      if (performance.now() - this.reportedAt >= REPORT_EVERY_MS) this.report('running');
      yield chunk;
    }
  }

  report(state: Progress['state']): void {
    this.reportedAt = performance.now();
    this.listener({ url: this.url, state, received: this.received, total: this.total });
  }
}
