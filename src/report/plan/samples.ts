import type { PlannedChange } from '../../engine/plan/plan.ts';
import { groupBy } from '../group-by.ts';
import { byName } from '../live/host-names.ts';

/** A change that stands for itself, or for those like it on other hosts. */
export interface Sample {
  readonly change: PlannedChange;
  /** All the hosts that get it, or something like it. */
  readonly hosts: readonly string[];
  /** The host whose change this is, and how many get a different one. */
  readonly differing?: { readonly shown: string; readonly others: number };
}

/** Where one task's file or command differs from host to host, keeps one host's. */
export function samplesOf(changes: readonly PlannedChange[]): Sample[] {
  const samples = new Map<PlannedChange, Sample>();
  for (const alike of groupBy(changes, likenessOf)) {
    const byHost = new Map<string, number[]>();
    for (const [index, { hosts }] of alike.entries())
      for (const host of hosts) byHost.set(host, [...(byHost.get(host) ?? []), index]);
    const hosts = [...byHost.keys()].sort(byName);
    const camps = groupBy(hosts, (host) => String(byHost.get(host)));
    const largest = camps.reduce((most, camp) => (camp.length > most.length ? camp : most));
    const [shown, others] = [largest[0], hosts.length - largest.length];
    for (const [index, change] of alike.filter((each) => each.hosts.includes(shown)).entries())
      samples.set(change, { change, hosts, differing: others > 0 && index === 0 ? { shown, others } : undefined });
  }
  return changes.flatMap((change) => samples.get(change) ?? []);
}

/** One task's commands come from one template. Other things are alike if only a host's own name or numbers differ. */
function likenessOf(change: PlannedChange): string {
  if (change.kind === 'command') return change.kind;
  const subject = change.kind === 'file' ? change.path : change.kind === 'download' ? change.url : change.summary;
  const verb = change.kind === 'file' ? change.action : change.kind;
  const [host = '', ...others] = change.hosts;
  const isOwn = others.length === 0 && subject.includes(host);
  if (isOwn) return `${verb} ${subject.replaceAll(host, '\0')}`;
  return `${verb} ${change.kind === 'system' ? subject.replace(/\d+/g, '\0') : subject}`;
}
