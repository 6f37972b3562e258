import { createRequire } from 'node:module';
import { InputError, messageOf } from '../../base/errors.ts';
import { allowOptions, type Builtin, type Builtins, plain, takes } from '../builtin.ts';
import { fail } from '../errors.ts';
import { compare, truthy } from '../python/compare.ts';
import { dumps, loads } from '../python/json.ts';
import { repr, str } from '../python/str.ts';
import { asDict, asInt, asText, iterate } from '../python/types.ts';
import { whole } from '../size.ts';
import { Float, isDict, type Json, toJson, toValue, type Value } from '../value.ts';
import { dumpYaml } from '../yaml/dump.ts';
import { parseYamlValues } from '../yaml/load.ts';

// Few playbooks use JMESPath or TOML, so those libraries are loaded on first use.
const load = createRequire(import.meta.url);

function jsonWriter(defaultIndent: Value, sorted: boolean): Builtin {
  return takes(
    'indent? sort_keys? ensure_ascii? separators?',
    (value, indent = defaultIndent, sortKeys = sorted, ascii = true, separators = null) => {
      const [comma = '', colon = ''] = iterate(separators ?? []).map(asText);
      return dumps(value, {
        indent: typeof indent === 'string' || indent === null ? (indent ?? undefined) : asInt(indent),
        sortKeys: truthy(sortKeys),
        ensureAscii: truthy(ascii),
        separators: separators ? [comma, colon] : undefined,
      });
    },
  );
}

function yamlWriter(defaultIndent: number, defaultFlow: false | null): Builtin {
  return (value, { name, args, kwargs }) => {
    allowOptions(
      name,
      kwargs,
      'indent width sort_keys default_flow_style default_style explicit_start explicit_end'.split(' '),
    );
    const indent = asInt(args[0] ?? kwargs.get('indent') ?? defaultIndent);
    const width = asInt(kwargs.get('width') ?? 80);
    const flow = kwargs.get('default_flow_style') ?? defaultFlow;
    const style = kwargs.get('default_style') ?? '';
    if (style !== '' && style !== '"' && style !== "'" && style !== '|') fail(`default_style must be ', " or |`);
    return dumpYaml(value, {
      indent: indent > 1 && indent < 10 ? indent : 2,
      width: width < 0 ? Number.POSITIVE_INFINITY : width,
      sortKeys: truthy(kwargs.get('sort_keys') ?? true),
      flow: flow === null ? null : truthy(flow),
      style,
      explicitStart: truthy(kwargs.get('explicit_start') ?? false),
      explicitEnd: truthy(kwargs.get('explicit_end') ?? false),
    });
  };
}

function yamlDocuments(text: string): Value[] {
  try {
    return parseYamlValues(text, '');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return fail(`Cannot read line ${error.origin?.line} of the text as YAML. ${error.message}`, error.mend);
  }
}

function fromYaml(value: Value): Value {
  if (typeof value !== 'string') return value;
  const [first = null, ...others] = yamlDocuments(value);
  return others.length > 0 ? fail('The text holds several YAML documents', 'Use from_yaml_all.') : first;
}

/** Ints become bigints, which is how smol-toml tells them from floats. */
function forToml(value: Value): unknown {
  if (value === null) fail('TOML has no way to write none', 'Leave the key out, or give it a value.');
  if (Array.isArray(value)) return value.map(forToml);
  if (isDict(value)) return Object.fromEntries(Array.from(value, ([key, item]) => [str(key), forToml(item)]));
  if (value instanceof Float) return value.value;
  return typeof value === 'number' ? BigInt(value) : value;
}

function toToml(value: Value): string {
  const toml: typeof import('smol-toml') = load('smol-toml');
  return toml.stringify(forToml(whole(asDict(value))), { numbersAsFloat: true });
}

function jsonQuery(value: Value, expression: Value): Value {
  const jmespath: { search(data: Json, query: string): Json } = load('jmespath');
  const [data, query] = [toJson(whole(value)), asText(expression)];
  try {
    return toValue(jmespath.search(data, query));
  } catch (error) {
    return fail(`Cannot run the query '${query}': ${messageOf(error)}`);
  }
}

/** Python's `pprint`: sorted keys, and one item on each line of whatever is wider than 80 columns. */
function pretty(value: Value, column = 0, trailing = 0): string {
  if (!isDict(value) && !Array.isArray(value)) return repr(value);
  const labelled: [string, Value][] = isDict(value)
    ? [...value].sort(([a], [b]) => compare(a, b)).map(([key, item]) => [`${repr(key)}: `, item])
    : value.map((item) => ['', item]);
  const [open, close] = isDict(value) ? '{}' : '[]';
  const flat =
    open + labelled.map(([label, item]) => label + pretty(item, Number.NEGATIVE_INFINITY)).join(', ') + close;
  if (column + flat.length + trailing <= 80) return flat;
  const lines = labelled.map(
    ([label, item], at) =>
      label + pretty(item, column + 1 + label.length, at === labelled.length - 1 ? trailing + 1 : 1),
  );
  return open + lines.join(`,\n${' '.repeat(column + 1)}`) + close;
}

export const FORMAT_FILTERS: Builtins = {
  to_json: jsonWriter(null, false),
  to_nice_json: jsonWriter(4, true),
  tojson: (value, call) =>
    str(jsonWriter(null, true)(value, call)).replace(/[<>&']/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`),
  from_json: plain((text) => loads(asText(text))),
  to_yaml: yamlWriter(2, null),
  to_nice_yaml: yamlWriter(4, false),
  from_yaml: plain(fromYaml),
  from_yaml_all: plain((value) => (typeof value === 'string' ? yamlDocuments(value) : value)),
  to_toml: plain(toToml),
  json_query: takes('expr', jsonQuery),
  pprint: plain((value) => pretty(whole(value))),
};
