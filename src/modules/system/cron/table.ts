import { SlipwayError } from '../../../base/errors.ts';

/** Ansible's mark, so that each of the two finds the jobs that the other wrote. */
const MARK = '#Ansible: ';

export type Lines = readonly string[];

export const jobNames = (lines: Lines) =>
  lines.flatMap((line) => (line.startsWith(MARK) ? line.slice(MARK.length) : []));

export const variableNames = (lines: Lines) => lines.flatMap((line) => /^[^\s=#]+(?==)/.exec(line) ?? []);

/** With no `job`, removes it. A line that is the same job but has no name yet is given this one. */
export function withJob(lines: Lines, name: string, job: string | undefined): Lines {
  const entry = job === undefined ? [] : [MARK + name, job];
  const marked = lines.indexOf(MARK + name);
  if (marked >= 0) return lines.toSpliced(marked, 2, ...entry);
  const nameless = lines.findIndex((line, index) => line === job && !lines[index - 1]?.startsWith(MARK));
  return nameless >= 0 ? lines.toSpliced(nameless, 1, ...entry) : [...lines, ...entry];
}

interface Placement {
  readonly insertafter?: string;
  readonly insertbefore?: string;
}

/** With no `value`, removes it. */
export function withVariable(lines: Lines, name: string, value: string | undefined, placement: Placement): Lines {
  const sets = (variable: string) => (line: string) => line.startsWith(`${variable}=`);
  const entry = value === undefined ? [] : [`${name}="${value}"`];
  if (value === undefined || lines.some(sets(name))) return lines.flatMap((line) => (sets(name)(line) ? entry : line));
  const neighbour = placement.insertafter ?? placement.insertbefore;
  if (neighbour === undefined) return [...entry, ...lines];
  const index = lines.findIndex(sets(neighbour));
  if (index < 0) throw new SlipwayError(`The crontab has no variable ${neighbour}`);
  return lines.toSpliced(placement.insertafter ? index + 1 : index, 0, ...entry);
}
