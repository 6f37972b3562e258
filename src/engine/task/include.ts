import { at } from '../../base/errors.ts';
import { loadIncluded } from '../../playbook/includes.ts';
import { Faults, Loader } from '../../playbook/loader.ts';
import type { Include, Step } from '../../playbook/tree.ts';
import { repr } from '../../template/python/str.ts';
import { asDict } from '../../template/python/types.ts';
import { resolve } from '../../template/render.ts';
import { type Dict, toDict } from '../../template/value.ts';
import { type Flow, type Frame, inside } from '../play/frame.ts';
import { repeat } from './loop.ts';
import type { Turn } from './turn.ts';

interface Included {
  readonly steps: readonly Step[];
  readonly frame: Frame;
}

/** Finds what an include stands for on this host: one list of steps for each item of its loop. */
export async function runInclude(include: Include, turn: Turn): Promise<{ flow: Flow; included: Included[] }> {
  const { batch, frame } = turn;
  const included: Included[] = [];
  // Hosts that include the same thing share its steps, and so keep in step through them.
  const loaded = batch.share('include', frame.position, () => new Map<string, Step[]>());
  const flow = await turn.take(() =>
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
      return { result: toDict({ changed: false, include: args.get('file'), include_args: args }) };
    }),
  );
  return { flow, included };
}

function load({ action, inner }: Include, args: Dict, { batch, run }: Turn): Step[] {
  const loader = new Loader(run.project, batch.play.directory, [batch.play.vars], new Faults());
  const steps = loadIncluded(action, args, inner, loader);
  loader.faults.throwIfAny();
  batch.roles.push(...loader.roles);
  batch.handlers.push(...loader.handlers);
  return steps;
}
