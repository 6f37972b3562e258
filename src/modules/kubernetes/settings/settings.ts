import { isDeepStrictEqual } from 'node:util';
import type { Scope } from '../../../template/scope.ts';
import { type Json, toJson } from '../../../template/value.ts';
import { DEFAULT_PKI } from '../paths.ts';

export type Fields = { readonly [name: string]: Json | undefined };

/** The cluster role has a variable for each: the node's registration, and kubeadm's four configurations. */
const VARIABLES = {
  node: 'node_settings',
  init: 'kubeadm_init',
  cluster: 'cluster_configuration',
  kubelet: 'kubelet_configuration',
  proxy: 'proxy_configuration',
} as const;

export type Part = keyof typeof VARIABLES;

export function fieldsOf(value: Json | undefined): Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? value : {};
}

export const certificatesDir = (cluster: Fields) => String(cluster.certificatesDir ?? DEFAULT_PKI);

/** Gives the settings that a node is to have. What the whole cluster shares is as the leader's variables have it. */
export function wantedSettings(own: Scope, leader: Scope): (part: Part) => Fields {
  return (part) => fieldsOf(toJson((part === 'node' || part === 'init' ? own : leader).get(VARIABLES[part]) ?? null));
}

export interface Difference {
  /** As in `networking.podSubnet`. */
  readonly field: string;
  readonly from?: Json;
  readonly to?: Json;
}

export function differences(applied: Fields, wanted: Fields, prefix = ''): Difference[] {
  return [...new Set([...Object.keys(applied), ...Object.keys(wanted)])].flatMap((name) => {
    const [from, to] = [applied, wanted].map((fields) => byFlag(name, fields[name]));
    if (isDeepStrictEqual(from, to)) return [];
    // To have it or not is what counts, whatever it holds.
    if (prefix + name === 'etcd.external' && !(from && to)) return [{ field: prefix + name, from, to }];
    const inner = differences(fieldsOf(from), fieldsOf(to), `${prefix}${name}.`);
    const areTables = fieldsOf(from) === from && fieldsOf(to) === to;
    return areTables || inner.length > 0 ? inner : [{ field: prefix + name, from, to }];
  });
}

/** From v1beta4, arguments are a list of names and values, in which a name may come twice. */
function byFlag(name: string, value: Json | undefined): Json | undefined {
  if (name !== 'extraArgs' || !Array.isArray(value)) return value;
  const flags = new Map<string, Json>();
  for (const { name: flag, value: text = '' } of value.map(fieldsOf)) {
    const earlier = flags.get(String(flag));
    flags.set(String(flag), earlier === undefined ? text : [earlier, text].flat());
  }
  return Object.fromEntries(flags);
}
