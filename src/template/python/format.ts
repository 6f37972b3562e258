import { fail } from '../errors.ts';
import { limitText } from '../limits.ts';
import { defined } from '../undefined.ts';
import { type Dict, Float, isDict, type Value } from '../value.ts';
import { getItem } from './access.ts';
import { floatText, padExponent, repr, str } from './str.ts';
import { asDict, asInt, asNumber, isInt, isNumeric, lengthOf, Tuple, wrongType } from './types.ts';

/** Like `toFixed`, but an exact tie goes to the even digit, as in Python. */
export function fixed(number: number, digits: number): string {
  if (digits > 100) fail('A number can be shown with at most 100 decimals');
  const exact = number.toFixed(100);
  const end = exact.indexOf('.') + 1 + digits;
  const kept = exact.slice(0, end).replace(/\.$/, '');
  return /^50*$/.test(exact.slice(end)) && /[02468]$/.test(kept) ? kept : number.toFixed(digits);
}

function general(number: number, precision: number): string {
  const scientific = number.toExponential(Math.min(Math.max(precision, 1) - 1, 100));
  const exponent = Number(scientific.split('e')[1]);
  const text =
    exponent < -4 || exponent >= precision ? padExponent(scientific) : fixed(number, precision - 1 - exponent);
  return text.replace(/(\.\d*?)0+(?=e|$)/, '$1').replace(/\.(?=e|$)/, '');
}

const RADIXES: Record<string, number> = { d: 10, x: 16, o: 8, b: 2 };

function digitsOf(value: Value, type: string, precision: number | undefined): string {
  const size = Math.abs(asNumber(value));
  const radix = RADIXES[type || (value instanceof Float ? '' : 'd')];
  if (radix) return (isInt(value) ? BigInt(value) : BigInt(asInt(value))).toString(radix).replace('-', '');
  if (value instanceof Float && value.withZeros && type === '' && precision === undefined) return value.withZeros;
  if (!Number.isFinite(size) || (type === '' && precision === undefined)) return floatText(size);
  if (type === 'f') return fixed(size, precision ?? 6);
  if (type === '%') return `${fixed(size * 100, precision ?? 6)}%`;
  if (type === 'e') return padExponent(size.toExponential(Math.min(precision ?? 6, 100)));
  return type === 'g' || type === '' ? general(size, precision ?? 6) : fail(`Cannot format a number as '${type}'`);
}

export function align(text: string, width: number, side: string, fill = ' '): string {
  const gap = Math.max(limitText(width) - lengthOf(text), 0);
  limitText(gap * fill.length);
  const before = { '<': 0, '^': Math.floor(gap / 2) }[side] ?? gap;
  return fill.repeat(before) + text + fill.repeat(gap - before);
}

const SPEC = /^(?:(.)?([<>=^]))?([-+ ])?(#)?(0)?(\d+)?([,_])?(?:\.(\d+))?([a-zA-Z%])?$/su;

/** Python's `format(value, spec)`. */
function formatValue(value: Value, spec: string): string {
  if (!spec) return str(value);
  const [, fill, side, sign, prefixed, zero, width = 0, grouping, places, type = ''] =
    SPEC.exec(spec) ?? fail(`Bad format '${spec}'`);
  const precision = places === undefined ? undefined : Number(places);
  const filler = fill ?? zero ?? ' ';
  if (!isNumeric(value)) {
    if (type && type !== 's') wrongType('a number', value);
    return align(str(value).slice(0, precision), Number(width), side ?? '<', filler);
  }
  let digits = digitsOf(value, type.toLowerCase(), precision);
  if (grouping) digits = digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(?:\d{3})+$)/g, grouping));
  if (/[A-Z]/.test(type)) digits = digits.toUpperCase();
  const lead =
    (asNumber(value) < 0 ? '-' : (sign ?? '').replace('-', '')) + (prefixed && /[xob]/i.test(type) ? `0${type}` : '');
  if (side === '=' || (zero && !side)) return lead + align(digits, Number(width) - lead.length, '>', filler);
  return align(lead + digits, Number(width), side ?? '>', filler);
}

/** Python's `text.format(...)`. A field reaches items only, as any template can. */
export function braceFormat(text: string, args: readonly Value[], kwargs: Dict): string {
  let next = 0;
  const field = /\{\{|\}\}|\{(\w*)([^!:{}]*)(?:!([rs]))?(?::((?:[^{}]|\{\w*\})*))?\}|[{}]/g;
  const fill = (part: string): string =>
    part.replace(field, (whole, name?: string, path = '', conversion?: string, spec = '') => {
      if (name === undefined) return whole[1] ?? fail(`A single '${whole}' in a format must be doubled`);
      let value = /^\d*$/.test(name) ? args[name ? Number(name) : next++] : kwargs.get(name);
      if (value === undefined) return fail(`There is no value for ${whole} in a format`);
      for (const key of path.match(/[^.[\]]+/g) ?? [])
        value = defined(getItem(value, /^\d+$/.test(key) ? Number(key) : key));
      if (conversion) value = conversion === 'r' ? repr(value) : str(value);
      return formatValue(value, fill(spec));
    });
  return fill(text);
}

/** Python's `text % values`. */
export function percentFormat(text: string, values: Value): string {
  const queue = values instanceof Tuple ? [...values] : [values];
  const field = /%(?:\(([^)]*)\))?([-+ #0]*)(\d*)(\.\d+)?(.?)/gs;
  const result = text.replace(
    field,
    (_, key: string | undefined, flags: string, width: string, places = '', type = '') => {
      if (type === '%') return '%';
      const value = key === undefined ? queue.shift() : asDict(values).get(key);
      if (value === undefined) return fail(`There are too few values for the format '${text}'`);
      const side = flags.includes('-') ? '<' : '';
      if (type === 'c') return isInt(value) ? String.fromCharCode(Number(value)) : str(value);
      if (/[sr]/.test(type))
        return formatValue(type === 's' ? str(value) : repr(value), (side || '>') + width + places);
      if (!/[diuxXoeEfFgG]/.test(type)) fail(`Bad format '%${type}'`);
      const marks = ['+ ', '#', side ? '' : '0'].map((group) => [...group].find((mark) => flags.includes(mark)) ?? '');
      const isWhole = /[diu]/.test(type);
      const number = isWhole && value instanceof Float ? Math.trunc(value.value) : value;
      return formatValue(number, side + marks.join('') + width + places + (isWhole ? 'd' : type));
    },
  );
  const hasLeftovers = queue.length > 0 && (values instanceof Tuple || !(isDict(values) || Array.isArray(values)));
  return hasLeftovers ? fail(`There are too many values for the format '${text}'`) : result;
}
