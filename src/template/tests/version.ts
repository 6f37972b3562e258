import { takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { truthy } from '../python/compare.ts';
import { COMPARISONS } from '../python/operators.ts';
import { str } from '../python/str.ts';
import type { Comparison } from '../syntax/tree.ts';
import { Float, type Value } from '../value.ts';
import { named, type Tests } from './values.ts';

const OPERATORS = new Map(
  Object.entries<Comparison>({
    ...{ '==': '==', '=': '==', eq: '==', '!=': '!=', '<>': '!=', ne: '!=' },
    ...{ '<': '<', lt: '<', '<=': '<=', le: '<=', '>': '>', gt: '>', '>=': '>=', ge: '>=' },
  }),
);

const numberOrText = (part: string) => (/^\d+$/.test(part) ? Number(part) : part);

export const looseVersion = (text: string) => text.match(/\d+|[a-z]+|[^\da-z.]+/g)?.map(numberOrText);

/** Each turns a version into a list that sorts as the version does, or gives nothing when the text is not one. */
const SCHEMES = new Map<Value, (text: string) => Value[] | undefined>([
  ['loose', looseVersion],
  ['strict', strict],
  ['semver', semantic],
  ['semantic', semantic],
  ['pep440', pep440],
]);

function strict(text: string): Value[] | undefined {
  const [, major, minor, patch = 0, stage = 'final', serial = 0] =
    /^(\d+)\.(\d+)(?:\.(\d+))?(?:([ab])(\d+))?$/.exec(text) ?? [];
  return major ? [Number(major), Number(minor), Number(patch), stage, Number(serial)] : undefined;
}

function semantic(text: string): Value[] | undefined {
  const [, core, early] = /^(\d+\.\d+\.\d+)(?:-([\da-z.-]+))?(?:\+[\da-z.-]+)?$/i.exec(text) ?? [];
  const labels = early
    ?.split('.')
    .map(numberOrText)
    .map((part) => [typeof part === 'string', part]);
  return core ? [core.split('.').map(Number), !early, labels ?? []] : undefined;
}

const PEP440 =
  /^v?(?:(\d+)!)?(\d+(?:\.\d+)*)(?:[-_.]?(a|b|c|rc|alpha|beta|pre|preview)[-_.]?(\d*))?(?:(?:-(?=\d)|[-_.]?(?:post|rev|r)[-_.]?)(\d*))?(?:[-_.]?dev[-_.]?(\d*))?(?:\+([\w.-]+))?$/;

function pep440(text: string): Value[] | undefined {
  const [, epoch = 0, release, stage, serial = 0, post, dev, local = ''] = PEP440.exec(text.toLowerCase()) ?? [];
  if (!release) return undefined;
  const unstaged = post === undefined && dev !== undefined ? '' : 'final';
  const phase = stage ? stage.charAt(0).replace(/[pr]/, 'c') : unstaged;
  const numbers = release
    .replace(/(?:\.0+)+$/, '')
    .split('.')
    .map(Number);
  return [
    Number(epoch),
    numbers,
    phase,
    Number(serial),
    Number(post ?? -1),
    dev === undefined,
    Number(dev ?? 0),
    local,
  ];
}

function isVersion(
  value: Value,
  other: Value,
  operator: Value = 'eq',
  isStrict: Value = false,
  type: Value = null,
): boolean {
  const comparison =
    OPERATORS.get(str(operator)) ?? fail(`'${str(operator)}' does not compare versions`, 'Use ==, !=, <, <=, > or >=.');
  const name = type ?? (truthy(isStrict) ? 'strict' : 'loose');
  const scheme = SCHEMES.get(name) ?? fail(`version_type must be one of: ${[...SCHEMES.keys()].join(', ')}`);
  const parse = (version: Value) =>
    scheme((version instanceof Float && version.written) || str(version ?? '')) ??
    fail(`'${str(version)}' is not a ${str(name)} version`);
  const [left, right] = [parse(value), parse(other)];
  const firstDifference = left.findIndex((part, at) => part !== right[at]);
  if (firstDifference in right && typeof left[firstDifference] !== typeof right[firstDifference]) {
    fail(`Cannot compare the versions '${str(value)}' and '${str(other)}'`, "Write both alike, with or without a 'v'.");
  }
  return COMPARISONS[comparison](left, right);
}

export const VERSION_TESTS: Tests = named(
  'version version_compare',
  takes('version operator? strict? version_type?', isVersion),
);
