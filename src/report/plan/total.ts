import type { Plan } from '../../engine/plan/plan.ts';
import { isChange } from '../../engine/plan/totals.ts';
import { count } from '../units.ts';

/** A plan in one line. */
export function totalLine(plan: Plan): string {
  const amounts = amountsOf(plan).join(', ');
  if (plan.status === 'failed') {
    const failed = new Set(plan.failures.flatMap(({ hosts }) => hosts)).size;
    const where = failed ? ` on ${count(failed, 'host')}` : '';
    return `The plan failed${where}.${amounts && ` As far as it got: ${amounts}.`}`;
  }
  if (plan.status === 'unchanged') {
    const quiet = plan.tasks.length
      ? ` A run still has ${count(plan.tasks.length, 'task')} said to change nothing.`
      : '';
    return `No changes on ${count(plan.hosts.length, 'host')}.${quiet}`;
  }
  const changing = plan.tasks.filter(isChange);
  const touched = new Set(changing.flatMap((task) => [...task.changed, ...task.unknown.flatMap(({ hosts }) => hosts)]));
  const share = touched.size > 0 && touched.size < plan.hosts.length ? `${touched.size} of ` : '';
  const what = amounts || `${count(changing.length, 'task')} to report a change`;
  return `Plan for ${share}${count(plan.hosts.length, 'host')}: ${what}.`;
}

function amountsOf({ totals }: Plan): string[] {
  const files = (['create', 'change', 'remove'] as const)
    .filter((action) => totals[action] > 0)
    .map((action, index) => `${index === 0 ? count(totals[action], 'file') : totals[action]} to ${action}`);
  const others = [
    [totals.downloads, 'download'],
    [totals.packages, 'package change'],
    [totals.services, 'service change'],
    [totals.settings, 'setting'],
    [totals.commands, 'command'],
  ] as const;
  return [
    ...files,
    ...others.filter(([amount]) => amount > 0).map(([amount, noun]) => count(amount, noun)),
    ...(totals.unknown ? [`${totals.unknown} known after apply`] : []),
  ];
}
