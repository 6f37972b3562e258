import { scalarText } from '../../../template/filters/kubeadm.ts';
import { repr, str } from '../../../template/python/str.ts';
import type { Scope } from '../../../template/scope.ts';
import { isDict, type Value } from '../../../template/value.ts';
import type { Unmet } from '../preflight/problem.ts';

export interface Taint {
  readonly key: string;
  readonly value?: string;
  readonly effect: string;
}

/** A node's labels and taints. */
export interface Marks {
  readonly labels: ReadonlyMap<string, string>;
  readonly taints: readonly Taint[];
}

/** A node has one taint at most for each of these. */
export const taintName = ({ key, effect }: Taint) => `${key}:${effect}`;
export const taintText = ({ key, value, effect }: Taint) => `${key}${value ? `=${value}` : ''}:${effect}`;

const NAME = /^[A-Za-z0-9]([\w.-]{0,61}[A-Za-z0-9])?$/;
const DOMAIN = /^(?=.{1,253}$)[a-z0-9]([a-z0-9-]*[a-z0-9])?(\.[a-z0-9]([a-z0-9-]*[a-z0-9])?)*$/;
const NAME_RULE = 'up to 63 letters, digits, dashes, underscores and dots, with a letter or digit at each end';
const EFFECTS = ['NoSchedule', 'PreferNoSchedule', 'NoExecute'];

/** What a host's variables ask for, and what of that the API would refuse. */
export function wantedMarks(scope: Scope): Marks & { readonly faults: readonly Unmet[] } {
  const faults: Unmet[] = [];
  const labels = new Map([
    ...labelsIn(scope.get('role_node_labels'), faults),
    ...labelsIn(scope.get('node_labels'), faults),
  ]);
  return { labels, taints: taintsIn(scope.get('node_taints'), faults), faults };
}

function labelsIn(given: Value | undefined, faults: Unmet[]): [string, string][] {
  if (given === undefined || given === null) return [];
  if (!isDict(given)) {
    faults.push({ message: `node_labels is ${repr(given)}, not a dictionary`, mend: 'Write it as `{ disk: ssd }`.' });
    return [];
  }
  return [...given].map(([key, value]) => {
    const label: [string, string] = [str(key), scalarText(value) ?? repr(value)];
    faults.push(...checkPair('node_labels', ...label));
    return label;
  });
}

function taintsIn(given: Value | undefined, faults: Unmet[]): Taint[] {
  if (given === undefined || given === null) return [];
  const mend = `Write a list of key=value:Effect or key:Effect. The effects are ${EFFECTS.join(', ')}.`;
  if (!Array.isArray(given)) {
    faults.push({ message: `node_taints is ${repr(given)}, not a list`, mend });
    return [];
  }
  const taints = new Map<string, Taint>();
  for (const item of given) {
    const [, key = '', value = '', effect = ''] = /^([^=:]*)(?:=([^:]*))?:(\w+)$/.exec(str(item)) ?? [];
    const taint = { key, effect, ...(value && { value }) };
    const earlier = taints.get(taintName(taint));
    if (!EFFECTS.includes(effect)) faults.push({ message: `node_taints has ${repr(item)}, which is no taint`, mend });
    else if (earlier) faults.push({ message: `node_taints has ${taintName(taint)} twice`, mend: 'Keep one.' });
    else faults.push(...checkPair('node_taints', key, value));
    taints.set(taintName(taint), taint);
  }
  return [...taints.values()];
}

function checkPair(variable: string, key: string, value: string): Unmet[] {
  const slash = key.indexOf('/');
  if (!NAME.test(key.slice(slash + 1)) || (slash >= 0 && !DOMAIN.test(key.slice(0, slash)))) {
    const mend = `A key is ${NAME_RULE}. A domain in lower case and a slash may come before it.`;
    return [{ message: `${variable} has the key '${key}', which is not valid`, mend }];
  }
  if (value === '' || NAME.test(value)) return [];
  const message = `${variable} gives ${key} the value '${value}', which is not valid`;
  return [{ message, mend: `A value is empty, or ${NAME_RULE}.` }];
}
