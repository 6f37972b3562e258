import { InputError } from '../../../base/errors.ts';

/** Versions by the canonical names of their packages. A plan's is empty where pip has yet to choose it. */
export type Versions = ReadonlyMap<string, string>;

/** A requirement that the list of installed packages is enough to judge: `name` or `name==1.2`. */
export interface Pin {
  readonly text: string;
  readonly name: string;
  readonly version?: string;
}

const STARTS_WITH_OPERATOR = /^\s*[<>=!~]/;

export const canonicalName = (name: string) => name.toLowerCase().replace(/[-_.]+/g, '-');

/** Commas part the items of a list that is written as text, and also the bounds and the extras within one item. */
export function requirementsOf(items: readonly string[], version: string | undefined): string[] {
  const requirements: string[] = [];
  for (const item of items.map((each) => each.trim()).filter(Boolean)) {
    const last = requirements.at(-1);
    const continues = last !== undefined && (STARTS_WITH_OPERATOR.test(item) || /\[[^\]]*$/.test(last));
    requirements.push(continues ? `${requirements.pop()},${item}` : item);
  }
  if (!version) return requirements;
  const [only = '', ...more] = requirements;
  if (more.length > 0 || !/^[^<>=]+$/.test(only)) {
    throw new InputError("The parameter 'version' of pip is for one name, which has no version of its own");
  }
  return [STARTS_WITH_OPERATOR.test(version) ? only + version : `${only}==${version}`];
}

export function parsePin(text: string): Pin | undefined {
  if (/\.(?:whl|zip|tgz|tar\.\w+)$/.test(text)) return undefined;
  const [, name, version] = /^([A-Za-z\d][\w.-]*)(?:\s*==\s*(\d+(?:\.\d+)*))?$/.exec(text) ?? [];
  return name ? { text, name: canonicalName(name), version } : undefined;
}

export function isMet({ name, version }: Pin, installed: Versions): boolean {
  const found = installed.get(name);
  // To pip, 1.2 is 1.2.0, and so is 1.2+local.
  const plain = (each: string) => each.replace(/\+.*/, '').replace(/(?:\.0+)+$/, '');
  return found !== undefined && (version === undefined || plain(found) === plain(version));
}
