import { posix } from 'node:path';
import type { Effect } from '../../host/effect.ts';
import { groupBy } from '../group-by.ts';
import { safeLine } from '../text.ts';

/** An effect that is shown. */
export interface Row {
  readonly effect: Effect;
  /** What is to be said of it besides its own remarks, such as where it happens. */
  readonly notes: readonly string[];
  /** Says which rows like it are left out. */
  readonly more?: string;
}

/** Rows of one kind, which are cut to the first `kept` if there are more than `longest`. */
interface Series {
  readonly key: string;
  readonly longest: number;
  readonly kept: number;
  readonly name: string;
}

const LONGEST_SERIES = 8;

/** Cuts each long series, such as an archive's members or a command for each peer, to its first few. */
export function cutSeries(rows: readonly Row[]): Row[] {
  const folderOf = crowdedFolders(rows);
  const long = { longest: LONGEST_SERIES, kept: 3 };
  const numbered = (effect: Effect) =>
    effect.kind === 'command'
      ? { key: effect.summary.replace(/\d+/g, '0'), longest: 3, kept: 1, name: 'like it, with other numbers' }
      : undefined;
  // Each download, package and service is news of its own.
  const crowded = (effect: Effect) => {
    if (effect.kind === 'command') return { ...long, key: effect.kind, name: 'commands' };
    if (effect.kind !== 'file') return undefined;
    const name = `to ${effect.action} in ${safeLine(folderOf(effect.path))}`;
    return { ...long, key: `${effect.content === 'text'} ${name}`, name };
  };
  const fewer = cut(rows, numbered);
  return fewer.filter(({ effect }) => effect.kind === 'command').length > LONGEST_SERIES
    ? cut(rows, crowded)
    : cut(fewer, crowded);
}

function cut(rows: readonly Row[], seriesOf: (effect: Effect) => Series | undefined): Row[] {
  const shown = new Map(rows.map((row) => [row, row]));
  for (const group of groupBy(rows, ({ effect }) => seriesOf(effect)?.key ?? '')) {
    const series = seriesOf(group[0].effect);
    const last = series && group.length > series.longest && group[series.kept - 1];
    if (!last) continue;
    shown.set(last, { ...last, more: `${group.length - series.kept} more ${series.name}` });
    for (const row of group.slice(series.kept)) shown.delete(row);
  }
  return [...shown.values()];
}

/** Gives the nearest folder above a path that holds more of the rows than a series may have. */
function crowdedFolders(rows: readonly Row[]): (path: string) => string {
  const sizes = new Map<string, number>();
  for (const { effect } of rows)
    for (const folder of effect.kind === 'file' ? foldersAbove(effect.path) : [])
      sizes.set(folder, (sizes.get(folder) ?? 0) + 1);
  return (path) => foldersAbove(path).find((folder) => (sizes.get(folder) ?? 0) > LONGEST_SERIES) ?? '/';
}

function foldersAbove(path: string): string[] {
  const folder = posix.dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}
