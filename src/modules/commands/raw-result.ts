import type { Output } from '../../host/host.ts';
import { ModuleError, type Result } from '../module.ts';
import { outputFields } from './output-fields.ts';

/** How `raw` and `script` end: with the output untrimmed, and no times. */
export function rawResult(output: Output): Result {
  const result = { changed: true, ...outputFields(output, { strip: false }) };
  if (output.code === 0) return result;
  throw new ModuleError('non-zero return code', { result });
}
