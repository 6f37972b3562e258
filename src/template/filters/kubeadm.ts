import { type Builtins, plain, takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { repr, str } from '../python/str.ts';
import { Float, isDict, toDict, type Value } from '../value.ts';
import { kubernetesYaml } from '../yaml/kubernetes.ts';

const ARGUMENTS: readonly Value[] = ['extraArgs', 'kubeletExtraArgs'];
const HOW = 'Write them as `name: value`, or as a list of `{name: ..., value: ...}`.';

/** A scalar as Kubernetes takes it where only text will do: `true`, not Python's `True`, and 1.30 with its zero. */
export function scalarText(value: Value): string | undefined {
  if (isDict(value) || Array.isArray(value)) return undefined;
  if (typeof value === 'boolean') return String(value);
  return value === null ? '' : (value instanceof Float && value.written) || str(value);
}

/** Each flag's values. One may be given several times. */
function flagsIn(given: Value): Map<string, string[]> {
  const pairOf = (item: Value): [Value, Value] =>
    isDict(item) && item.has('name')
      ? [item.get('name') ?? null, item.get('value') ?? null]
      : fail(`kubeadm cannot take ${repr(item)} among its extraArgs`, HOW);
  const flags = new Map<string, string[]>();
  for (const [name, values] of isDict(given) ? given : [given ?? []].flat().map(pairOf)) {
    const texts = [values].flat().map((value) => scalarText(value) ?? fail(`The flag ${repr(name)} takes text`, HOW));
    flags.set(str(name), [...(flags.get(str(name)) ?? []), ...texts]);
  }
  return flags;
}

const FORMS = {
  /** For `combine`, so that a later flag replaces an earlier one. */
  mergeable: (flags) => new Map([...flags].map(([name, values]) => [name, values.length > 1 ? values : values.join()])),
  list: (flags) => [...flags].flatMap(([name, values]) => values.map((value) => toDict({ name, value }))),
  dict: (flags) => {
    const repeated = [...flags].find(([, values]) => values.length > 1)?.[0];
    if (repeated) fail(`Before Kubernetes 1.31, kubeadm takes the flag ${repeated} only once`, 'Give it one value.');
    return new Map([...flags].map(([name, values]) => [name, values.join()]));
  },
} satisfies Record<string, (flags: Map<string, string[]>) => Value>;

function reshape(value: Value, form: keyof typeof FORMS): Value {
  if (!isDict(value)) return value;
  return new Map(
    [...value].map(([key, inner]) => [
      key,
      ARGUMENTS.includes(key) ? FORMS[form](flagsIn(inner)) : reshape(inner, form),
    ]),
  );
}

export const KUBEADM_FILTERS: Builtins = {
  to_kubernetes_yaml: plain(kubernetesYaml),
  /** Gives every `extraArgs` in a configuration the form of one kubeadm API, or with none, a form that can be merged. */
  kubeadm_args: takes('api?', (configuration, api = null) =>
    reshape(configuration, api === null ? 'mergeable' : /v1beta[23]$/.test(str(api)) ? 'dict' : 'list'),
  ),
};
