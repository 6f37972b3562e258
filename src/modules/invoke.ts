import { SlipwayError } from '../base/errors.ts';
import { CommandError } from '../host/errors.ts';
import { WatchedHost } from '../host/watched-host.ts';
import { type Dict, toDict } from '../template/value.ts';
import { UnreachableError } from '../transport/transport.ts';
import { type Module, type ModuleContext, ModuleError, type Result } from './module.ts';
import { expandPaths, parameterName, parseParameters, unknownParameter } from './parameters.ts';

export interface Invocation {
  /** Always has `changed` and `failed`. */
  readonly result: Dict;
  readonly error?: SlipwayError;
}

/** Runs a module once, with rendered arguments. Its failure is a result like any other; a lost host is thrown. */
export async function invoke(module: Module, args: Dict, context: ModuleContext): Promise<Invocation> {
  let changed = false;
  const noteChange = () => {
    changed = true;
  };
  const host = new WatchedHost(context.host, noteChange);
  const controller = new WatchedHost(context.controller, noteChange);
  try {
    const { declared, others } = sortArguments(module, args);
    const parameters = parseParameters(module, declared);
    await expandPaths(module, parameters, host);
    const result = await module.run(parameters, { ...context, host, controller }, others);
    return { result: toDict({ ...result, changed: result.changed ?? changed, failed: false }) };
  } catch (error) {
    if (!(error instanceof SlipwayError) || error instanceof UnreachableError) throw error;
    return { result: toDict({ changed: false, ...fieldsOf(error), failed: true }), error };
  }
}

function sortArguments(module: Module, args: Dict): { declared: Record<string, unknown>; others: Dict } {
  const declared: Record<string, unknown> = {};
  const others: Dict = new Map();
  for (const [key, value] of args) {
    const name = parameterName(module, String(key));
    if (name === undefined && !module.takesAnyParameter) throw unknownParameter(module, String(key));
    if (name === undefined) others.set(key, value);
    // As in Ansible, a parameter that is null is not given.
    else if (value !== null) declared[name] = value;
  }
  return { declared, others };
}

function fieldsOf(error: SlipwayError): Result {
  if (error instanceof ModuleError) return { msg: error.message, ...error.result };
  if (!(error instanceof CommandError)) return { msg: error.message };
  const { code, stdout, stderr } = error.output;
  return { msg: [error.message, stderr.trim()].filter(Boolean).join(': '), rc: code, stdout, stderr };
}
