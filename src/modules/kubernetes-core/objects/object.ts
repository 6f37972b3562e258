import { unifiedDiff } from '../../../host/text-diff.ts';
import { type Json, toValue } from '../../../template/value.ts';
import { dumpYaml } from '../../../template/yaml/dump.ts';
import { valued } from '../client.ts';
import { type Fields, fieldsOf, isFields } from '../documents.ts';

export interface Reference {
  readonly apiVersion: string;
  readonly kind: string;
  readonly name?: string;
  readonly namespace?: string;
}

export function referenceTo({ apiVersion, kind, metadata }: Fields): Reference {
  const { name, namespace } = fieldsOf(metadata);
  const text = (json: Json | undefined) => (json ? String(json) : undefined);
  return { apiVersion: String(apiVersion), kind: String(kind), name: text(name), namespace: text(namespace) };
}

export const titleOf = ({ kind, namespace, name }: Reference) =>
  `${kind} ${[namespace, name].filter(Boolean).join('/')}`.trim();

/** As kubectl names it, with the version and the group spelled out. */
export function wordsFor({ apiVersion, kind, name, namespace }: Reference): string[] {
  const [version, group = ''] = apiVersion.split('/').reverse();
  return [`${kind.toLowerCase()}.${version}.${group}${name ? `/${name}` : ''}`, ...valued('--namespace', namespace)];
}

export const isUnknownKind = (stderr: string) => stderr.includes("doesn't have a resource type");

/** Whether all that `wanted` says holds in `found`, to which the server may have added defaults. */
export function covers(found: Json | undefined, wanted: Json): boolean {
  if (Array.isArray(wanted))
    return (
      Array.isArray(found) && found.length === wanted.length && wanted.every((item, at) => covers(found[at], item))
    );
  if (!isFields(wanted)) return (found ?? null) === wanted;
  return isFields(found) && Object.entries(wanted).every(([key, value]) => covers(found[key], value));
}

const LAST_APPLIED = 'kubectl.kubernetes.io/last-applied-configuration';
const BOOKKEEPING = ['managedFields', 'resourceVersion', 'generation', 'uid', 'creationTimestamp', 'selfLink'];

const without = (fields: Fields, keys: readonly string[]) =>
  Object.fromEntries(Object.entries(fields).filter(([key]) => !keys.includes(key)));

/** Leaves out what the cluster keeps for itself. */
export function essenceOf(object: Fields): Fields {
  return { ...without(object, ['status']), metadata: without(fieldsOf(object.metadata), BOOKKEEPING) };
}

export function secretsIn(object: Fields | undefined): string[] {
  if (object?.kind !== 'Secret') return [];
  const lastApplied = fieldsOf(fieldsOf(object.metadata).annotations)[LAST_APPLIED];
  return [lastApplied, ...Object.values(fieldsOf(object.data))].filter((each) => typeof each === 'string');
}

/** Of a Secret's data, it shows only the keys and which of them change. */
export function diffBetween(before: Fields | undefined, after: Fields): Promise<string> {
  const shown = (object: Fields) => {
    const essence = essenceOf(object);
    const { annotations, ...metadata } = fieldsOf(essence.metadata);
    const notes = without(fieldsOf(annotations), [LAST_APPLIED]);
    essence.metadata = Object.keys(notes).length > 0 ? { ...metadata, annotations: notes } : metadata;
    if (object.kind === 'Secret' && isFields(object.data)) {
      const mark = (key: string, value: Json) => (fieldsOf(before?.data)[key] === value ? '(hidden)' : '(hidden, new)');
      essence.data = Object.fromEntries(Object.entries(object.data).map(([key, value]) => [key, mark(key, value)]));
    }
    return dumpYaml(toValue(essence), {
      indent: 2,
      width: Infinity,
      sortKeys: true,
      flow: false,
      style: '',
      explicitStart: false,
      explicitEnd: false,
    });
  };
  return unifiedDiff(before ? shown(before) : '', shown(after));
}
