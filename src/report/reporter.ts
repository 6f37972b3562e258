import type { Prompter } from '../base/prompter.ts';
import type { Listener } from '../engine/events.ts';
import { PlainView } from './plain/plain-view.ts';
import { openPrompter } from './prompter.ts';
import { canRedraw } from './terminal.ts';
import type { ReportOptions, View } from './view.ts';

export interface Reporter {
  readonly listener: Listener;
  /** Present when someone can answer. */
  readonly prompter?: Prompter;
  /** Call it however the run ends, and before printing anything else. */
  close(): Promise<void>;
}

export async function openReporter(options: ReportOptions): Promise<Reporter> {
  const view = await openView(options);
  return {
    listener: (event) => view.handle(event),
    prompter: openPrompter(options, view),
    close: () => view.close(),
  };
}

async function openView(options: ReportOptions): Promise<View> {
  if (!canRedraw(options.stdout, options.env)) return new PlainView(options);
  const { LiveView } = await import('./live/live-view.ts');
  return new LiveView(options);
}
