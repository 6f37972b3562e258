import * as z from 'zod';
import { type Dict, isDict, type Value } from '../../../template/value.ts';
import { anything, choice, dict, list, options, text } from '../../types.ts';
import type { NamedSettings } from '../named-settings.ts';

/** The shim that drives any program with runc's command line. */
export const OCI_SHIM = 'io.containerd.runc.v2';

const QUANTITY = /^\d+(\.\d+)?([mkMGT]|[KMGT]i)?$/;

const matching = (pattern: RegExp, complaint: string) => text().refine((value) => pattern.test(value), complaint);
const program = () => matching(/^(\/[^\p{Cc}]+|[\w+][\w.+-]*)$/u, 'must be a name, or a path that starts with a slash');
const quantity = () => matching(QUANTITY, 'must be a quantity, such as 250m or 120Mi');

function holdsNone(value: Value): boolean {
  return value === null || (isDict(value) ? [...value.values()] : Array.isArray(value) ? value : []).some(holdsNone);
}

const table = (...reserved: string[]) =>
  dict()
    .refine((given) => !reserved.some((key) => given.has(key)), `must not set any of ${reserved.join(', ')}`)
    .refine((given) => !holdsNone(given), 'must have no empty value')
    .default((): Dict => new Map());

const toleration = () =>
  options({
    key: matching(/./, 'must not be empty').optional(),
    operator: choice('Equal', 'Exists').optional(),
    value: matching(/./, 'must not be empty').optional(),
    effect: choice('NoSchedule', 'PreferNoSchedule', 'NoExecute').optional(),
  }).refine(
    ({ key, operator, value }) => (operator === 'Exists' ? value === undefined : key !== undefined),
    'must have a key, or the operator Exists and no value',
  );

/** What goes into the RuntimeClass, and so is the same for all nodes. */
export const classOptions = () => ({
  overhead: options({ cpu: quantity().optional(), memory: quantity().optional() }).optional(),
  tolerations: list(toleration()).default([]),
});

const runtimeOptions = () => ({
  type: matching(/^[\w-]+(\.[\w-]+)+$/, "must be a shim's type, such as io.containerd.runsc.v1").default(OCI_SHIM),
  binary: program().optional(),
  shim: program().optional(),
  packages: z.array(text(), 'must be a list').default([]),
  content: z.array(anything(), 'must be a list of manifest entries').default([]),
  options: table('BinaryName', 'SystemdCgroup'),
  config: table('runtime_type', 'runtime_path', 'options'),
  ...classOptions(),
});

const runtime = () =>
  options(runtimeOptions()).refine(
    ({ type, binary }) => binary === undefined || type === OCI_SHIM,
    `has a binary, which only the type ${OCI_SHIM} takes`,
  );

export type Runtime = z.output<ReturnType<typeof runtime>>;

export const RUNTIMES: NamedSettings<Runtime> = {
  variable: 'containerd_runtimes',
  names: {
    pattern: /^(?!runc$)[a-z\d]([a-z\d-]{0,61}[a-z\d])?$/,
    rule: 'A name is up to 63 lower-case letters, digits and dashes. runc is there already.',
  },
  options: () => Object.keys(runtimeOptions()),
  example: 'crun: { binary: crun, packages: [crun] }',
  schema: runtime,
};
