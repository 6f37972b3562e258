import type { Value } from '../value.ts';
import { dumpYaml } from './dump.ts';

/** PyYAML leaves `y`, `08` and `1e3` bare, which Go's YAML takes for a boolean and numbers. */
const NOT_TEXT_IN_GO = /^(?:[yn]|[-+]?0[box][\da-f_]+|[-+]?(?:\.\d[\d_]*|\d[\d_]*(?:\.[\d_]*)?)(?:e[-+]?\d+)?)$/i;

/** A document in which Kubernetes' tools read all text as text. */
export function kubernetesYaml(value: Value): string {
  const layout = { indent: 2, width: 80, sortKeys: true, flow: false, explicitStart: false, explicitEnd: false };
  return dumpYaml(value, { ...layout, style: '', alsoQuoted: NOT_TEXT_IN_GO });
}
