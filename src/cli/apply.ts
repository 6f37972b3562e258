import { run } from '../engine/run.ts';
import { openReporter } from '../report/reporter.ts';
import { EXIT } from './exit-codes.ts';
import { interruptibly } from './interruption.ts';
import { openProject } from './open-project.ts';
import type { RunFlags } from './run-flags.ts';

export async function applyPlaybooks(playbooks: string[], flags: RunFlags): Promise<number> {
  const { project, options } = await openProject(playbooks, flags);
  const { stdin, stdout, stderr, env } = process;
  const { displaySkippedHosts: showSkipped, displayOkHosts: showOk } = project.config;
  const reporter = await openReporter({
    stdin,
    stdout,
    stderr,
    env,
    verbosity: flags.verbose ?? 0,
    showSkipped,
    showOk,
  });
  try {
    const { listener, prompter } = reporter;
    const { status } = await interruptibly((signal) => run(project, { ...options, listener, prompter, signal }));
    return EXIT[status];
  } finally {
    await reporter.close();
  }
}
