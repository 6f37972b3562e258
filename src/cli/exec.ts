import { resolve } from 'node:path';
import type { RunEvent } from '../engine/events.ts';
import { outline } from '../engine/outline.ts';
import { run } from '../engine/run.ts';
import { singleTaskPlay } from '../playbook/single-task.ts';
import { execLines } from '../report/exec.ts';
import { hostLines } from '../report/listing.ts';
import { palette } from '../report/palette.ts';
import { openPrompter } from '../report/prompter.ts';
import { wantsColor } from '../report/terminal.ts';
import { joinLines } from '../report/text.ts';
import { warningsOnce } from '../report/warnings.ts';
import type { ExecFlags } from './commands/exec.ts';
import { EXIT } from './exit-codes.ts';
import { interruptibly } from './interruption.ts';
import { openProject } from './open-project.ts';

export async function exec(pattern: string, flags: ExecFlags): Promise<number> {
  const { stdout, stderr, env } = process;
  const { check, diff, oneLine = false, verbose: verbosity = 0 } = flags;
  const opened = await openProject([], flags);
  const task = flags.listHosts ? { module: 'ping' } : { module: flags.moduleName, args: flags.args };
  const play = singleTaskPlay({ pattern, ...task }, resolve(flags.playbookDir ?? '.'), opened.project);
  const project = { ...opened.project, plays: [play] };

  const word = warningsOnce(palette(wantsColor(stderr, env)));
  const look = {
    paint: palette(wantsColor(stdout, env)),
    verbosity,
    oneLine,
    showDiff: diff === true,
    isCheck: check === true,
  };
  const listener = (event: RunEvent) => {
    if (event.type === 'task-end') stdout.write(joinLines(execLines(event, look)));
    if (event.type === 'warning') stderr.write(joinLines(word(event)));
    if (event.type === 'play-start' && event.hosts.length === 0)
      stderr.write(joinLines(word({ message: 'No hosts matched, nothing to do' })));
  };
  const options = { ...opened.options, listener, check, diff, prompter: openPrompter(process) };
  if (flags.listHosts) {
    stdout.write(joinLines(hostLines(outline(project, options).flatMap(({ hosts }) => hosts))));
    return EXIT.ok;
  }
  return EXIT[(await interruptibly((signal) => run(project, { ...options, signal }))).status];
}
