import { InputError } from '../../../base/errors.ts';
import type { Json } from '../../../template/value.ts';
import { type Fields, fieldsOf, parseDocuments } from '../documents.ts';

// helm's --set syntax. It is read here, so that no value stands on a command line.

export type ValueType = 'raw' | 'string' | 'json' | 'file';

const PAIR = /((?:\\.|[^\\=,])+)=(\{(?:\\.|[^\\}])*\}|(?:\\.|[^\\,])*)(?:,|$)/gsy;
const JSON_PAIR = /((?:\\.|[^\\=,])+)=(.*)/gsy;
const STEP = /\[(\d{1,4})\]|((?:\\.|[^\\.[])+)/gs;

const unescaped = (text: string) => text.replace(/\\(.)/gs, '$1');

export async function withSetting(
  values: Fields,
  line: string,
  type: ValueType,
  read: (path: string) => Promise<string>,
): Promise<Fields> {
  const pairs = [...line.matchAll(type === 'json' ? JSON_PAIR : PAIR)];
  if (pairs.map(([pair]) => pair).join('') !== line)
    throw new InputError('An item of set_values is not of the form key=value', {
      mend: 'Put a backslash before each comma in a value.',
    });
  let result = values;
  for (const [, key = '', text = ''] of pairs) {
    const steps = [...key.matchAll(STEP)].map(([, index, name = '']) => (index ? Number(index) : unescaped(name)));
    result = fieldsOf(placed(result, steps, type === 'file' ? await read(unescaped(text)) : valueIn(text, type)));
  }
  return result;
}

function valueIn(text: string, type: ValueType): Json {
  if (type === 'json') return parseDocuments(text, 'set_values')[0] ?? null;
  const scalar = (word: string): Json => {
    const isTyped = type === 'raw' && /^(?:true|false|null|0|-?[1-9]\d{0,14})$/i.test(word);
    return isTyped ? JSON.parse(word.toLowerCase()) : unescaped(word);
  };
  return /^\{.*\}$/s.test(text) ? (text.slice(1, -1).match(/(?:\\.|[^\\,])+/gs) ?? []).map(scalar) : scalar(text);
}

function placed(into: Json | undefined, [step, ...rest]: readonly (string | number)[], value: Json): Json {
  if (step === undefined) return value;
  if (typeof step === 'string') return { ...fieldsOf(into), [step]: placed(fieldsOf(into)[step], rest, value) };
  const items = Array.isArray(into) ? into : [];
  const length = Math.max(items.length, step + 1);
  return Array.from({ length }, (_, at) => (at === step ? placed(items[at], rest, value) : (items[at] ?? null)));
}
