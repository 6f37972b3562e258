import { messageOf } from '../base/errors.ts';
import type { Config } from '../config/config.ts';
import type { Listener } from '../engine/events.ts';
import { type RunResult, run } from '../engine/run.ts';
import { openReporter } from '../report/reporter.ts';
import type { ReportOptions } from '../report/view.ts';
import type { ApplyFlags } from './commands/run.ts';
import { EXIT } from './exit-codes.ts';
import { interruptibly } from './interruption.ts';
import { openProject } from './open-project.ts';
import { Records } from './records.ts';

export async function applyPlaybooks(playbooks: string[], flags: ApplyFlags): Promise<number> {
  const records = new Records(flags);
  const { status } = await apply(playbooks, flags, records).catch((error: unknown) => {
    records.close(messageOf(error));
    throw error;
  });
  records.close(status === 'interrupted' ? 'The run was interrupted' : undefined);
  return EXIT[status];
}

async function apply(playbooks: string[], flags: ApplyFlags, records: Records): Promise<RunResult> {
  const { project, options } = await openProject(playbooks, flags);
  if (flags.plan !== undefined) {
    const { requireApproved } = await import('./approval.ts');
    await requireApproved(flags.plan, project, options);
  }
  if (options.bundle && !flags.check) {
    const { requireComplete } = await import('./bundle/use.ts');
    await requireComplete(options.bundle, project, options);
  }
  const look = reportOptionsOf(flags, project.config);
  if (project.config.logPath) records.logTo(project.config.logPath, look);
  const reporter = await openReporter(look);
  const listener: Listener = (event) => {
    reporter.listener(event);
    records.hear(event);
  };
  try {
    const settings = { ...options, check: flags.check, diff: flags.diff, listener, prompter: reporter.prompter };
    return await interruptibly((signal) => run(project, { ...settings, signal }));
  } finally {
    await reporter.close();
  }
}

function reportOptionsOf(flags: ApplyFlags, config: Config): ReportOptions {
  const { stdin, stdout, stderr, env } = process;
  return {
    stdin,
    stdout: flags.events === '-' ? stderr : stdout,
    stderr,
    env,
    verbosity: flags.verbose ?? 0,
    showSkipped: config.displaySkippedHosts,
    showOk: config.displayOkHosts,
    showDiff: flags.diff,
    slowest: flags.slowest,
  };
}
