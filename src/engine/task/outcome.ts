import { sh } from '../../base/shell-words.ts';
import { Unknown } from '../../base/unknown.ts';
import { CommandError } from '../../host/errors.ts';
import { ModuleError } from '../../modules/module.ts';
import { str } from '../../template/python/str.ts';
import { type Dict, type Json, toJson, type Value } from '../../template/value.ts';
import type { Failure, HostEffect, Outcome, TaskEnd } from '../events.ts';
import { HIDDEN, type Secrets } from '../secrets.ts';
import { abridged, abridgedText, isHuge } from './abridge.ts';
import { type Execution, hasFailed, statusOf } from './execution.ts';

const CENSORED = "the output has been hidden due to the fact that 'no_log: true' was specified for this result";
const BOOKKEEPING = ['changed', 'failed', 'skipped', 'ansible_loop_var', 'ansible_index_var', 'ansible_loop'];

/** What may be said of an execution: as JSON, and with nothing secret in it. */
export function outcomeOf(
  execution: Execution,
  showsResult: boolean,
  secrets: Secrets,
): Pick<TaskEnd, keyof Outcome | 'items' | 'delegate'> {
  const { items, delegate } = execution;
  // Assigned rather than spread, which would work out each `result`.
  if (!items?.length) return Object.assign(single(execution, showsResult, secrets), { delegate });
  const summary = { ...execution, result: without(execution.result, ['results']) };
  const labelled = (item: Execution) =>
    Object.assign(single(item, showsResult, secrets), {
      label: item.isHidden ? HIDDEN : secrets.maskText(item.label ?? ''),
    });
  return Object.assign(single(summary, false, secrets), { failure: undefined, items: items.map(labelled) });
}

function single(execution: Execution, showsResult: boolean, secrets: Secrets): Outcome {
  const status = statusOf(execution);
  const { result, error, isHidden, unknown } = execution;
  const foreseen = {
    waitsFor: unknown?.waitsFor,
    effects: execution.effects?.map((effect) => publicEffect(effect, isHidden, secrets)),
  };
  if (isHidden) {
    const hidden = { message: 'The task failed, and `no_log` hides why', origin: error?.origin, isHidden };
    return {
      status,
      ...foreseen,
      result: { censored: CENSORED, changed: result.get('changed') === true },
      failure: hasFailed(execution) ? hidden : undefined,
    };
  }
  const loopVariables = ['ansible_loop_var', 'ansible_index_var'].map((name) => str(result.get(name) ?? ''));
  const shown = without(result, [...BOOKKEEPING, ...loopVariables]);
  let fields: Outcome['result'] | undefined;
  const isShown = showsResult && (status === 'ok' || status === 'changed') && shown.size > 0 && !unknown;
  return {
    status,
    ...foreseen,
    // Few listeners ask for it, and facts are big.
    get result() {
      fields ??= publicFields(result, secrets);
      return fields;
    },
    shown: isShown ? abridged(secrets.mask(toJson(shown, { keepsZeros: true }))) : undefined,
    failure: hasFailed(execution)
      ? failureOf(execution, (text) => text && abridgedText(secrets.maskText(text)))
      : undefined,
  };
}

function publicFields(result: Dict, secrets: Secrets): Outcome['result'] {
  const fields = new Map<string, Json>();
  for (const [key, value] of result) {
    const whole = /^(stdout|stderr)_lines$/.exec(String(key))?.[1] ?? '';
    // Masking millions of lines would take long, only to leave them out.
    const text = isHuge(result.get(whole)) ? fields.get(whole) : undefined;
    fields.set(String(key), typeof text === 'string' ? text.split('\n') : abridged(secrets.mask(knownJson(value))));
  }
  return Object.fromEntries(fields);
}

function failureOf({ result, error }: Execution, mask: (text: string | undefined) => string | undefined): Failure {
  const field = (name: string) => (result.get(name) == null ? undefined : str(result.get(name) ?? null));
  const cmd = result.get('cmd');
  const command = Array.isArray(cmd) ? sh`${cmd.map(str)}` : field('cmd');
  const log = error instanceof ModuleError ? error.log : undefined;
  const rc = result.get('rc');
  return {
    message: mask(error?.message) ?? 'The task failed',
    origin: error?.origin,
    mend: mask(error?.mend),
    command: mask(error instanceof CommandError ? error.command : command),
    exitCode: typeof rc === 'number' ? rc : undefined,
    stdout: mask(field('stdout')),
    stderr: mask(field('stderr')),
    log: log && { title: log.title, text: mask(log.text) ?? '' },
  };
}

function publicEffect(effect: HostEffect, isHidden: boolean | undefined, secrets: Secrets): HostEffect {
  if (effect.kind === 'download')
    return isHidden ? { ...effect, url: HIDDEN } : { ...effect, url: secrets.maskText(effect.url) };
  if (effect.kind !== 'file') {
    const diff = isHidden || secrets.holdsDecrypted(effect.diff ?? '') ? undefined : effect.diff;
    const summary = isHidden ? HIDDEN : secrets.maskSettings(effect.summary);
    return { ...effect, summary, diff: diff && secrets.maskSettings(diff) };
  }
  const mask = (text: string) => secrets.maskText(text);
  const { path, target } = effect;
  const masked = { ...effect, path: mask(path) };
  if (target) masked.target = { from: target.from && mask(target.from), to: mask(target.to) };
  if (effect.diff === undefined) return masked;
  return isHidden || secrets.holdsDecrypted(effect.diff)
    ? { ...masked, content: 'hidden', diff: undefined }
    : { ...masked, diff: secrets.maskSettings(effect.diff) };
}

/** In a plan, a loop's item may itself be a result that is not known. */
function knownJson(value: Value): Json {
  try {
    return toJson(value);
  } catch (error) {
    if (error instanceof Unknown) return '(known after apply)';
    throw error;
  }
}

function without(result: Dict, fields: readonly string[]): Dict {
  return new Map([...result].filter(([field]) => !fields.includes(String(field))));
}
