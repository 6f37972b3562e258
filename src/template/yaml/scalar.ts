import { integerOf } from '../python/literal.ts';
import { Float } from '../value.ts';

type Scalar = null | boolean | number | bigint | Float | string;

const NULL = /^(?:~|null|Null|NULL|)$/;
const TRUE = /^(?:yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const FALSE = /^(?:no|No|NO|false|False|FALSE|off|Off|OFF)$/;
const INTEGER = /^[-+]?(?:0b_*[01][01_]*|0x_*[\da-fA-F][\da-fA-F_]*|0[0-7_]*|[1-9][\d_]*)$/;
const FLOAT = /^(?:[-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)(?:[eE][-+]\d+)?$/;
const NOT_FINITE = /^(?:[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;
const BASE_60 = /^[-+]?(?:[1-9][\d_]*(?::[0-5]?\d)+|\d[\d_]*(?::[0-5]?\d)+\.[\d_]*)$/;

/** What an unquoted scalar means in YAML 1.1, as PyYAML reads it. Dates stay text. */
export function plainScalar(text: string): Scalar {
  if (/^[-+.\d]/.test(text)) return numberOf(text) ?? text;
  if (text.length > 5) return text;
  if (NULL.test(text)) return null;
  return TRUE.test(text) || (FALSE.test(text) ? false : text);
}

function numberOf(text: string): Scalar | undefined {
  const digits = text.replaceAll('_', '');
  const sign = text.startsWith('-') ? -1 : 1;
  if (INTEGER.test(text)) return integerOf(digits.replace(/^([-+]?)0(?=\d)/, (_, sign) => `${sign}0o`));
  if (FLOAT.test(text)) return new Float(Number(digits), text);
  if (NOT_FINITE.test(text)) return new Float(/nan/i.test(text) ? Number.NaN : sign * Number.POSITIVE_INFINITY, text);
  if (!BASE_60.test(text)) return undefined;
  const total = sign * digits.split(':').reduce((sum, part) => sum * 60 + Math.abs(Number(part)), 0);
  return text.includes('.') ? new Float(total, text) : total;
}
