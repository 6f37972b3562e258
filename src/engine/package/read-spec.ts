import { at, InputError, type Origin } from '../../base/errors.ts';
import { ARCHITECTURES, type Architecture, type Relation, type Spec } from '../../content/package/spec.ts';
import { type Fields, itemsOf } from '../../playbook/fields.ts';
import type { Data } from '../../template/data.ts';
import { repr, str } from '../../template/python/str.ts';
import { resolve } from '../../template/render.ts';
import type { Scope } from '../../template/scope.ts';
import { isDict, type Value } from '../../template/value.ts';

const LINE = { pattern: /^[^\p{Cc}\s](?:\P{Cc}*[^\p{Cc}\\])?$/u, mend: 'Write one line of text.' };
const RELATION = {
  pattern: /^([a-z\d][\w.+-]*)(?: *(<=|>=|[<=>]) *(\d[\da-z.+~:-]*))?$/i,
  mend: 'Write `NAME` or `NAME >= VERSION`, with one of < <= = >= >.',
};

/** What both dpkg and rpm accept. */
const RULES = {
  name: { pattern: /^[a-z\d][a-z\d.+-]+$/, mend: 'Use two or more small letters, digits and . + -' },
  version: {
    pattern: /^\d[\da-z.+~]*$/i,
    mend: 'Start with a digit, and use letters, digits and . + ~ as in 2.0.0~rc1.',
  },
  revision: { pattern: /^[\da-z][\da-z.+~]*$/i, mend: 'Use letters, digits and . + ~' },
  architecture: {
    pattern: new RegExp(`^(${Object.keys(ARCHITECTURES).join('|')})$`),
    mend: `Choose one of: ${Object.keys(ARCHITECTURES).join(', ')}.`,
  },
  summary: LINE,
  maintainer: LINE,
  license: LINE,
  depends: RELATION,
  conflicts: RELATION,
  replaces: RELATION,
  services: { pattern: /^\w[\w.@:-]*$/, mend: "Give a unit's name." },
};

type Field = keyof typeof RULES;

export const SPEC_FIELDS = Object.keys(RULES);

export function readArchitecture(fields: Fields, scope: Scope): Architecture {
  return textOf(fields, scope, 'architecture', scope.get('arch')) as Architecture;
}

export function readSpec(fields: Fields, scope: Scope): Spec {
  const text = (field: Field, otherwise?: string) => textOf(fields, scope, field, otherwise);
  const texts = (field: Field) =>
    itemsOf(fields.get(field), fields.originOf(field)).flatMap(([item, origin]) =>
      [rendered(item, scope, origin)].flat().map((value) => checked(field, value, origin)),
    );
  const name = text('name');
  return {
    name,
    version: text('version'),
    revision: text('revision', '1'),
    architecture: readArchitecture(fields, scope),
    summary: text('summary', name),
    maintainer: text('maintainer', 'Unspecified'),
    license: text('license', 'Unspecified'),
    depends: texts('depends').map(relationOf),
    conflicts: texts('conflicts').map(relationOf),
    replaces: texts('replaces').map(relationOf),
    services: texts('services'),
  };
}

function textOf(fields: Fields, scope: Scope, field: Field, otherwise?: Data): string {
  const data = fields.get(field) ?? otherwise;
  if (data === undefined) throw fields.fault(field, `A package's spec needs a '${field}'`, RULES[field].mend);
  const origin = fields.originOf(field);
  return checked(field, rendered(data, scope, origin), origin);
}

const rendered = (data: Data, scope: Scope, origin: Origin) => at(origin, () => resolve(data, scope));

function checked(field: Field, value: Value, origin: Origin): string {
  const text = str(value);
  const { pattern, mend } = RULES[field];
  if (!Array.isArray(value) && !isDict(value) && pattern.test(text)) return text;
  throw new InputError(`A package's '${field}' cannot be ${repr(value)}`, { origin, mend });
}

function relationOf(text: string): Relation {
  const [, name = '', operator, version] = RELATION.pattern.exec(text) ?? [];
  return operator && version ? { name, bound: { operator, version } } : { name };
}
