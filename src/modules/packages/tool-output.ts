import type { Output } from '../../host/host.ts';
import { outputFields } from '../commands/output-fields.ts';

/** All that a package manager printed in one task, as result fields. */
export function toolOutput(outputs: readonly Output[]) {
  const all = (stream: 'stdout' | 'stderr') => outputs.map((output) => output[stream]).join('');
  const { rc: _, ...fields } = outputFields(
    { code: 0, stdout: all('stdout'), stderr: all('stderr') },
    { strip: false },
  );
  return fields;
}
