import type { Writable } from 'node:stream';
import { messageOf } from '../base/errors.ts';
import type { RunEvent } from '../engine/events.ts';
import { PlainView } from '../report/plain/plain-view.ts';
import { eventLine } from '../report/records/event-line.ts';
import { openRecord, replaceFile } from '../report/records/files.ts';
import { JunitReport } from '../report/records/junit.ts';
import type { ReportOptions } from '../report/view.ts';
import type { ApplyFlags } from './commands/run.ts';

const warn = (message: string) => console.error(`[WARNING]: ${message}`);

/** What a run writes for programs and for later. A file that cannot be written is found out before the run starts. */
export class Records {
  private readonly files: Writable[] = [];
  private readonly junit = new JunitReport();
  private readonly events: Writable | undefined;
  private log: PlainView | undefined;

  constructor(private readonly flags: Pick<ApplyFlags, 'events' | 'junit'>) {
    // This is what remains if the process is killed.
    this.writeJunit('The run did not get to its end');
    if (flags.events !== undefined) this.events = flags.events === '-' ? process.stdout : this.open(flags.events, 'w');
  }

  /** As in Ansible, a log that cannot be opened is only a warning. */
  logTo(file: string, options: ReportOptions): void {
    try {
      const stream = this.open(file, 'a');
      this.log = new PlainView({ ...options, stdout: stream, stderr: stream, env: {} });
    } catch (error) {
      warn(messageOf(error));
    }
  }

  hear(event: RunEvent): void {
    if (this.flags.junit !== undefined) this.junit.hear(event);
    this.events?.write(eventLine(event));
    this.log?.handle(event);
  }

  close(fault?: string): void {
    for (const file of this.files) file.end();
    this.writeJunit(fault);
  }

  private writeJunit(fault?: string): void {
    if (this.flags.junit !== undefined) replaceFile(this.flags.junit, this.junit.xml(fault));
  }

  private open(file: string, flags: 'w' | 'a'): Writable {
    const stream = openRecord(file, flags, warn);
    this.files.push(stream);
    return stream;
  }
}
