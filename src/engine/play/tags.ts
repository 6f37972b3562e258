import type { Config } from '../../config/config.ts';

/** Whether --tags and --skip-tags let a step run, with Ansible's `always`, `never`, `all`, `tagged` and `untagged`. */
export function isSelected(
  own: readonly string[],
  { tagsRun, tagsSkip }: Pick<Config, 'tagsRun' | 'tagsSkip'>,
): boolean {
  const tags = own.length > 0 ? own : ['untagged'];
  const named = (wanted: readonly string[]) => wanted.some((tag) => tags.includes(tag));
  const [isAlways, isNever, isTagged] = [tags.includes('always'), tags.includes('never'), own.length > 0];
  const run = tagsRun.length > 0 ? tagsRun : ['all'];

  const isWanted =
    isAlways || named(run) || (!isNever && (run.includes('all') || (run.includes('tagged') && isTagged)));
  const isSkipped =
    named(tagsSkip) || (tagsSkip.includes('all') && !isAlways) || (tagsSkip.includes('tagged') && isTagged);
  return isWanted && !isSkipped;
}
