/** Lets so many hosts work at once. A host that works in several plays counts once. */
export class Forks {
  private readonly working = new Map<string, number>();
  private readonly waiting = new Map<string, (() => void)[]>();

  constructor(private readonly limit: number) {}

  async use<Result>(host: string, work: () => Promise<Result>): Promise<Result> {
    await this.enter(host);
    try {
      return await work();
    } finally {
      this.leave(host);
    }
  }

  private enter(host: string): Promise<void> | undefined {
    const tasks = this.working.get(host);
    if (tasks === undefined && this.working.size >= this.limit) {
      return new Promise((admit) => this.waiting.set(host, [...(this.waiting.get(host) ?? []), admit]));
    }
    this.working.set(host, (tasks ?? 0) + 1);
    return undefined;
  }

  private leave(host: string): void {
    const tasks = (this.working.get(host) ?? 1) - 1;
    if (tasks > 0) return void this.working.set(host, tasks);
    this.working.delete(host);
    const [next] = this.waiting;
    if (!next) return;
    const [name, admits] = next;
    this.waiting.delete(name);
    this.working.set(name, admits.length);
    for (const admit of admits) admit();
  }
}
