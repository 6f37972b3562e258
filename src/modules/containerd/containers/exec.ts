import { sh } from '../../../base/shell-words.ts';
import type { Host } from '../../../host/host.ts';
import { outputFields } from '../../commands/output-fields.ts';
import { ModuleError, type Result } from '../../module.ts';
import { inNamespace } from '../ctr.ts';
import type { Id } from './store.ts';

export function execScript({ namespace, name }: Id, command: readonly string[], seconds?: number): string {
  // ctr hands the signal on to the command.
  const limit = seconds === undefined ? [] : ['timeout', '-k', '2', String(seconds)];
  const exec = sh`${limit} ctr tasks exec --exec-id "slipway-$$-$(date +%s%N)" -- ${name} ${command} </dev/null`;
  return inNamespace(namespace, exec);
}

export async function execute(host: Host, id: Id, command: readonly string[]): Promise<Result> {
  const summary = `in ${id.name}: ${sh`${command}`}`;
  const fields = outputFields(await host.run({ kind: 'command', summary, script: execScript(id, command) }));
  if (fields.rc === 0) return fields;
  throw new ModuleError(`The command in ${id.name} ended with ${fields.rc}`, { result: { ...fields, changed: true } });
}
