import type { Difference, Finding } from '../content/verify/finding.ts';
import type { Verdict } from '../engine/verify/verify.ts';
import { failureDetails } from './failure.ts';
import { hostNameLines } from './live/host-names.ts';
import type { Paint } from './palette.ts';
import { indent, safeLine, safeLines } from './text.ts';

const WORDS: Partial<Record<Difference['what'], string>> = {
  gone: 'gone',
  bytes: 'bytes differ',
  unreadable: 'cannot be read',
  receipt: 'this receipt is damaged, so its files are not checked',
  run: 'a run did not get to its end, so these files are not checked',
  restart: 'a restart is owed',
};

/** A verdict for people. What is the same on several hosts is said once. */
export function verdictLines(verdict: Verdict, paint: Paint): string[] {
  const sections = new Map<string, { hosts: readonly string[]; lines: string[] }>();
  const add = (hosts: readonly string[], lines: string[]) => {
    const earlier = sections.get(hosts.join())?.lines ?? [];
    sections.set(hosts.join(), { hosts, lines: [...earlier, ...lines] });
  };
  for (const finding of verdict.findings) add(finding.hosts, findingLines(finding, paint));
  for (const { hosts, unit } of verdict.restarted) add(hosts, [`${paint('green', 'restarted')} ${safeLine(unit)}`]);
  for (const { hosts, ...failure } of verdict.failures) {
    const details = failureDetails(failure, { paint, verbosity: 0 });
    add(hosts, [`${paint('red', 'not checked:')} ${safeLine(failure.message)}`, ...indent(details)]);
  }
  if (verdict.withoutReceipts.length > 0)
    add(verdict.withoutReceipts, [paint('yellow', 'no receipts, so nothing was checked')]);
  const body = [...sections.values()].flatMap(({ hosts, lines }) => [
    ...hostNameLines(hosts).map((line) => paint('bold', safeLine(line))),
    ...indent(lines),
    '',
  ]);
  return [...body, summaryOf(verdict)];
}

function findingLines({ path, differences, repaired, obstacle, mend }: Finding, paint: Paint): string[] {
  const state = repaired ? paint('green', 'repaired ') : paint('red', 'damaged  ');
  const reasons = [...(obstacle ? safeLines(obstacle) : []), ...(mend ? [paint('green', safeLine(mend))] : [])];
  return [`${state} ${safeLine(`${path}: ${differences.map(describe).join('; ')}`)}`, ...indent(reasons, 10)];
}

function describe({ what, expected, found }: Difference): string {
  return WORDS[what] ?? `${what} is ${found}, not ${expected}`;
}

function summaryOf({ status, hosts, files, findings, failures, withoutReceipts }: Verdict): string {
  if (hosts.length === 0) return 'Nothing was checked: no host matches. Name an inventory with -i.';
  if (status === 'empty') {
    return 'Nothing was checked: no host has a receipt. Run a playbook first or, if yours sets content_receipts_dir, name it.';
  }
  const total = (things: readonly { hosts: readonly string[] }[]) => things.flatMap((each) => each.hosts).length;
  const left = findings.filter(({ repaired }) => !repaired);
  const lost = new Set(failures.flatMap((failure) => failure.hosts)).size;
  const counts = [
    [total(findings) - total(left), 'repaired'],
    [total(left), 'damaged'],
  ].filter(([count]) => count);
  const outcome = counts.map((words) => words.join(' ')).join(', ') || 'all as installed';
  const checked = `${counted(files, 'file')} on ${counted(hosts.length - withoutReceipts.length - lost, 'host')}`;
  return [
    ...(files + findings.length > 0 ? [`Checked ${checked}: ${outcome}.`] : []),
    ...(lost > 0 ? [`${counted(lost, 'host')} could not be checked.`] : []),
    ...(left.some(({ obstacle, mend }) => !obstacle && !mend) ? ['To mend them, add --repair.'] : []),
  ].join(' ');
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
