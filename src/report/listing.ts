import type { PlayOutline } from '../engine/outline.ts';
import { repr } from '../template/python/str.ts';
import { indent, safeLine } from './text.ts';

interface Wanted {
  readonly listHosts?: boolean;
  readonly listTasks?: boolean;
  readonly listTags?: boolean;
}

const tagList = (tags: readonly string[], separator = ', ') =>
  `[${safeLine([...new Set(tags)].sort().join(separator))}]`;

/** One playbook's plays, in the form of ansible-playbook's --list-* flags. */
export function listingLines(plays: readonly PlayOutline[], { listHosts, listTasks, listTags }: Wanted): string[] {
  return plays.flatMap(({ name, tags, patterns, hosts, tasks }, index) => [
    '',
    `  play #${index + 1} (${safeLine(patterns.join(','))}): ${safeLine(name)}\tTAGS: ${tagList(tags, ',')}`,
    ...(listHosts ? [`    pattern: ${repr([...patterns])}`, ...indent(hostLines(hosts))] : []),
    ...(listTasks
      ? ['    tasks:', ...tasks.map((task) => `      ${safeLine(task.name)}\tTAGS: ${tagList(task.tags)}`)]
      : []),
    ...(listTags ? [`      TASK TAGS: ${tagList(tasks.flatMap((task) => task.tags))}`] : []),
  ]);
}

export function hostLines(hosts: readonly string[]): string[] {
  return indent([`hosts (${hosts.length}):`, ...indent(hosts.map(safeLine))]);
}
