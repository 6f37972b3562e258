import { type Verdict, verify } from '../engine/verify/verify.ts';
import { palette } from '../report/palette.ts';
import { openPrompter } from '../report/prompter.ts';
import { wantsColor } from '../report/terminal.ts';
import { joinLines, safeJson, safeLine } from '../report/text.ts';
import { verdictLines } from '../report/verify.ts';
import { EXIT } from './exit-codes.ts';
import { interruptibly } from './interruption.ts';
import { openProject } from './open-project.ts';
import type { RunFlags } from './run-flags.ts';

export interface VerifyFlags extends RunFlags {
  readonly repair?: boolean;
  readonly json?: boolean;
}

export async function verifyHosts(
  playbooks: string[],
  { repair = false, json, ...flags }: VerifyFlags,
): Promise<number> {
  const { project, options } = await openProject(playbooks, flags);
  const { stdout, stderr, env } = process;
  return interruptibly(async (signal) => {
    const verdict = await verify(project, { ...options, repair, signal, prompter: openPrompter(process) });
    if (signal.aborted) return EXIT.interrupted;
    stderr.write(joinLines(verdict.warnings.map((warning) => `Warning: ${safeLine(warning)}`)));
    const paint = palette(wantsColor(stdout, env));
    stdout.write(joinLines(json ? [safeJson(JSON.stringify(verdict, undefined, 2))] : verdictLines(verdict, paint)));
    return exitCodeOf(verdict);
  });
}

function exitCodeOf({ status, failures }: Verdict): number {
  if (failures.some(({ unreachable }) => unreachable)) return EXIT.unreachable;
  return status === 'intact' || status === 'repaired' ? EXIT.ok : EXIT.failed;
}
