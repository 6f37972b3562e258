import { setTimeout as sleep } from 'node:timers/promises';
import { SlipwayError } from '../../base/errors.ts';
import { Unknown } from '../../base/unknown.ts';
import type { Module, ModuleContext } from '../../modules/module.ts';
import type { Task } from '../../playbook/tree.ts';
import type { LayeredScope } from '../../template/layered-scope.ts';
import { str } from '../../template/python/str.ts';
import { type Dict, isDict, type Value } from '../../template/value.ts';
import { UnreachableError } from '../../transport/transport.ts';
import { WIND_UP_MS, windUp } from '../hosts/wind-up.ts';
import { forecast } from '../plan/forecast.ts';
import { THE_RUN } from '../plan/planner.ts';
import { HIDDEN } from '../secrets.ts';
import { connectionFallback } from '../variables/connection.ts';
import { type Arguments, renderArguments } from './arguments.ts';
import { callerOf, isLeftRunning, timeLimitOf } from './async.ts';
import { type Execution, failure, skipped } from './execution.ts';
import { fleetOf } from './fleet.ts';
import { waitForTurn } from './look-ahead.ts';
import type { Item } from './loop.ts';
import { type Conditions, TaskHosts } from './task-hosts.ts';
import type { Turn } from './turn.ts';

/** Calls a task's module once, on the task's host or its delegate. */
export async function attempt(task: Task, turn: Turn, item: Item): Promise<Execution> {
  const { run } = turn;
  const { module } = task;
  const settings = turn.settings(item.scope);
  const delegate = settings.text('delegate_to');
  const scope = delegate ? seeingDelegate(delegate, turn, item) : item.scope;
  const { args, unknown } = renderArguments(task, scope);
  for (const name of module.secrets ?? []) if (args.get(name)) run.secrets.add(str(args.get(name) ?? null));
  run.options.onCall?.(task, turn.host.name, { args, unknown });
  const target = delegate ?? turn.host.name;
  const { signal, done } = timeLimit(turn.walk.lock?.signal ?? run.signal, timeLimitOf(task, settings, item.scope));

  try {
    const isRunnable = unknown.size === 0 && !isLeftRunning(task, item.scope);
    const hosts = new TaskHosts(task, turn, item, { settings, signal, isRunnable });
    const host = await (delegate ? hosts.reach(delegate) : hosts.reach(target, item.scope));
    const context = {
      ...surroundings(turn, hosts, { settings, signal }, unknown),
      host,
      isLocal: hosts.isLocal(host),
      controller: await hosts.controller(),
      scope,
    };
    const call = callerOf(task, args, context, hosts.isPlanned && turn.subject.task.name);
    const mayFail = settings.flag('ignore_errors') === true || turn.frame.canRescue;
    const work = run.planner ? forecast(call, { task, hosts, target, host, args, scope, unknown, mayFail }) : call();
    const execution = await windUp(work, signal, () => run.connections.leaveStuckShells(target, WIND_UP_MS));
    if (settings.flag('no_log')) for (const secret of secretsIn(execution.result, module)) run.secrets.add(secret);
    return { ...execution, delegate, effects: [...(await hosts.effects()), ...(execution.effects ?? [])] };
  } catch (error) {
    if (error instanceof UnreachableError) return { ...failure(error), delegate };
    if (error instanceof Unknown && !run.planner) return skipped('It would have run, but for check_mode');
    throw signal.aborted ? signal.reason : error;
  } finally {
    done();
  }
}

/** The connection variables that the host's own inventory leaves unset are the delegate's. */
function seeingDelegate(delegate: string, turn: Turn, { scope, variables }: Item): LayeredScope {
  const fallback = connectionFallback(delegate, turn.leaf.context, turn.run.project.config);
  const ofDelegate = turn.scopeOfDelegate(delegate).with(variables);
  return scope.withFallback((name) => fallback(name, ofDelegate));
}

function surroundings(
  turn: Turn,
  hosts: TaskHosts,
  { settings, signal }: Pick<Conditions, 'settings' | 'signal'>,
  unknown: Arguments['unknown'],
): Omit<ModuleContext, 'host' | 'isLocal' | 'controller' | 'scope'> {
  const { run, subject } = turn;
  const isHidden = settings.flag('no_log');
  return {
    fleet: fleetOf(turn, hosts, unknown),
    prompter: run.options.prompter,
    downloads: isHidden ? run.downloads.shownAs(HIDDEN) : run.downloads,
    verbosity: run.options.verbosity ?? 0,
    signal,
    async wait(milliseconds) {
      if (hosts.isAhead) waitForTurn();
      if (hosts.isPlanned) throw new Unknown(run.planner?.lastChange ?? THE_RUN);
      await sleep(milliseconds, undefined, { signal });
    },
    progress(message) {
      if (isHidden) return;
      run.emit({ type: 'task-progress', ...subject, message: run.secrets.maskText(message) });
    },
    warn: (message) => run.warn(isHidden ? 'A task warns, and `no_log` hides of what' : message, subject.task.origin),
    conceal: (secret) => run.secrets.add(secret),
  };
}

/** Shorter text is as likely a name or a flag as a secret. */
const FEWEST_SECRET_CHARACTERS = 6;

/** What a `no_log` task read or set stays hidden where later tasks use it. */
function secretsIn(result: Dict, { factsAre }: Module): string[] {
  const texts = (value: Value | undefined): string[] => {
    if (Array.isArray(value) || isDict(value)) return [...value.values()].flatMap(texts);
    return typeof value === 'string' ? [value.trim()] : [];
  };
  const content = texts(result.get('content')).flatMap((text) => [text, Buffer.from(text, 'base64').toString().trim()]);
  // Facts that were gathered are hidden for their bulk, and are ordinary words.
  const variables = factsAre ? texts(result.get('ansible_facts')) : [];
  const found = [...content, ...texts(result.get('stdout')), ...variables];
  return found.filter((text) => text.length >= FEWEST_SECRET_CHARACTERS);
}

/** About 25 days. Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

function timeLimit(outer: AbortSignal, seconds: number): { signal: AbortSignal; done(): void } {
  if (seconds <= 0) return { signal: outer, done() {} };
  const limit = new AbortController();
  const late = new SlipwayError(`The task did not end within ${seconds} s`, {
    mend: 'Raise its `timeout`, or `async`.',
  });
  const timer = setTimeout(() => limit.abort(late), Math.min(seconds * 1000, LONGEST_TIMER_MS));
  return { signal: AbortSignal.any([outer, limit.signal]), done: () => clearTimeout(timer) };
}
