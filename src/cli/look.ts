import { InputErrors } from '../base/errors.ts';
import type { RunEvent } from '../engine/events.ts';
import { outline } from '../engine/outline.ts';
import { inspectProject } from '../engine/project.ts';
import { asWarning, type Finding } from '../playbook/survey/findings.ts';
import { listingLines } from '../report/listing.ts';
import { palette } from '../report/palette.ts';
import { wantsColor } from '../report/terminal.ts';
import { joinLines, safeLine } from '../report/text.ts';
import { warningsOnce } from '../report/warnings.ts';
import type { ApplyFlags } from './commands/run.ts';
import { projectOptionsOf } from './open-project.ts';

/** --syntax-check and the --list-* flags, which connect to nothing. */
export async function look(playbooks: string[], flags: ApplyFlags): Promise<void> {
  const { project, findings } = await inspectProject(projectOptionsOf(playbooks, flags));
  const isFault = ({ weight }: Finding) => weight === 'certain' || (weight === 'possible' && flags.syntaxCheck);
  const word = warningsOnce(palette(wantsColor(process.stderr, process.env)));
  const warn = (warning: Parameters<typeof word>[0]) => process.stderr.write(joinLines(word(warning)));
  const notices = findings.filter((finding) => !isFault(finding)).map(asWarning);
  for (const warning of [...project.config.warnings, ...project.inventory.warnings, ...project.warnings, ...notices])
    warn(warning);
  const faults = findings.filter(isFault).map(({ error }) => error);
  if (faults.length > 0) throw new InputErrors(faults);

  const isListing = flags.listHosts || flags.listTasks || flags.listTags;
  const listener = (event: RunEvent) => event.type === 'warning' && warn(event);
  const plays = isListing ? outline(project, { limit: flags.limit, shard: flags.shard, listener }) : [];
  for (const [index, playbook] of playbooks.entries()) {
    const own = plays.filter(({ argument }) => argument === index);
    process.stdout.write(joinLines(['', `playbook: ${safeLine(playbook)}`, ...listingLines(own, flags)]));
  }
}
