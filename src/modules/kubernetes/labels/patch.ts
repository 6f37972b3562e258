import { type Marks, type Taint, taintName, taintText } from './marks.ts';

/** What the API has of a node. */
export interface NodeObject {
  readonly resourceVersion?: string;
  readonly labels: Readonly<Record<string, string>>;
  readonly annotations: Readonly<Record<string, string>>;
  readonly taints: readonly Taint[];
  readonly podSubnet?: string;
}

/** These annotations list what Slipway has set, and so may remove. */
const OUR_LABELS = 'slipway/labels';
const OUR_TAINTS = 'slipway/taints';

export interface Patch {
  /** As in `+label disk=ssd`. */
  readonly changes: readonly string[];
  /** A JSON merge patch, so that the marks and the record of them change together. */
  readonly body: object;
}

export function patchFor(node: NodeObject, wanted: Marks): Patch | undefined {
  const ours = (annotation: string) => node.annotations[annotation]?.split(',') ?? [];
  const has = new Map(Object.entries(node.labels));
  const setLabels = [...wanted.labels].filter(([key, value]) => has.get(key) !== value);
  const goneLabels = ours(OUR_LABELS).filter((key) => has.has(key) && !wanted.labels.has(key));

  const wantedNames = wanted.taints.map(taintName);
  const isAmong = (taints: readonly Taint[], taint: Taint) => taints.map(taintText).includes(taintText(taint));
  const newTaints = wanted.taints.filter((taint) => !isAmong(node.taints, taint));
  const goneTaints = node.taints.filter(
    (taint) => [...ours(OUR_TAINTS), ...wantedNames].includes(taintName(taint)) && !isAmong(wanted.taints, taint),
  );

  const record = (names: Iterable<string>) => [...names].sort().join() || null;
  const annotations = { [OUR_LABELS]: record(wanted.labels.keys()), [OUR_TAINTS]: record(wantedNames) };
  const changes = [
    ...goneLabels.map((key) => `-label ${key}`),
    ...setLabels.map(([key, value]) => `+label ${key}=${value}`),
    ...goneTaints.map((taint) => `-taint ${taintText(taint)}`),
    ...newTaints.map((taint) => `+taint ${taintText(taint)}`),
  ];
  const isRecorded = Object.entries(annotations).every(([name, text]) => (node.annotations[name] ?? null) === text);
  if (changes.length === 0 && isRecorded) return undefined;

  const labels = Object.fromEntries([...goneLabels.map((key) => [key, null]), ...setLabels]);
  if (newTaints.length + goneTaints.length === 0) return { changes, body: { metadata: { labels, annotations } } };
  // Taints are replaced as a whole list, so the API is to refuse if someone else has changed the node meanwhile.
  const taints = [...node.taints.filter((taint) => !goneTaints.includes(taint)), ...newTaints];
  const { resourceVersion } = node;
  return { changes, body: { metadata: { labels, annotations, resourceVersion }, spec: { taints } } };
}
