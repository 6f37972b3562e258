import { at } from '../../base/errors.ts';
import { toBoolean } from '../../modules/types.ts';
import { loadIncluded } from '../../playbook/includes.ts';
import { Faults, Loader } from '../../playbook/loader.ts';
import { fingerprint } from '../../playbook/role.ts';
import type { Include, Leaf, Step } from '../../playbook/tree.ts';
import { repr } from '../../template/python/str.ts';
import { asDict } from '../../template/python/types.ts';
import { resolve } from '../../template/render.ts';
import { type Dict, toDict } from '../../template/value.ts';
import { type Flow, type Frame, inside } from '../play/frame.ts';
import { registered } from './execution.ts';
import { repeat } from './loop.ts';
import { displayText } from './settings.ts';
import type { Turn } from './turn.ts';

interface Included {
  readonly steps: readonly Step[];
  readonly frame: Frame;
}

/** Finds what an include stands for on this host: one list of steps for each item of its loop. */
export async function runInclude(include: Include, turn: Turn): Promise<{ flow: Flow; included: Included[] }> {
  const { batch, frame } = turn;
  const included: Included[] = [];
  const isOnce = include.context.settings.run_once !== undefined && asksForOnce(turn);
  if (isOnce && batch.share('run_once', frame.position, () => turn) !== turn) return { flow: 'go on', included };
  // Hosts that include the same thing share its steps, and so keep in step through them.
  const loaded = batch.share('include', frame.position, () => new Map<string, Step[]>());
  const find = () =>
    repeat(turn, include.loop, async ({ scope, variables, dependsOn }) => {
      const args = asDict(resolve(include.args, scope));
      const key = repr(args);
      const steps = loaded.get(key) ?? at(include.origin, () => load(include, args, turn));
      loaded.set(key, steps);
      const place = inside(frame, included.length, [...loaded.keys()].indexOf(key));
      included.push({
        steps,
        frame: { ...place, dependsOn, loopVariables: new Map([...frame.loopVariables, ...variables]) },
      });
      return { result: toDict({ changed: false, failed: false, include: args.get('file'), include_args: args }) };
    });
  const flow = await turn.take(async () => {
    const execution = await find();
    if (include.register) turn.host.assign(new Map([[include.register, registered(execution)]]));
    return execution;
  });
  return { flow, included };
}

/** A `run_once` that cannot be rendered fails the tasks in the include, if they inherit it. */
function asksForOnce(turn: Turn): boolean {
  return toBoolean(displayText(turn.leaf.context.settings.run_once ?? false, turn.scope())) === true;
}

function load({ action, inner }: Include, args: Dict, { batch, run }: Turn): Step[] {
  const loader = new Loader(run.project, batch.play.directory, [batch.play.vars], new Faults());
  const steps = loadIncluded(action, args, inner, loader);
  loader.faults.throwIfAny();
  batch.roles.push(...loader.roles);
  const present = new Set(batch.handlers.map(identityOf));
  batch.handlers.push(...loader.handlers.filter((handler) => !present.has(identityOf(handler))));
  return steps;
}

/** A role that is included again with the same variables has its handlers once. */
function identityOf({ origin, context }: Leaf): string {
  return fingerprint([origin, context.parameters.flatMap((each) => [...each])]);
}
