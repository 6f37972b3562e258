import { InputError, SlipwayError } from '../../../base/errors.ts';
import { defineModule, type ModuleContext, ModuleError, type ParametersOf } from '../../module.ts';
import { NotYet, poll } from '../../poll.ts';
import { choice, flag, list, options, text } from '../../types.ts';
import { CLIENT_ALIASES, COLLECTION, clientFor, clientParameters } from '../client.ts';
import type { Fields } from '../documents.ts';
import { Cluster, type Stored, type Write } from './cluster.ts';
import { definitionParameters, definitionsOf } from './definitions.ts';
import { type Reference, referenceTo, secretsIn, titleOf, wordsFor } from './object.ts';
import { isReady, waitParameters } from './readiness.ts';

const parameters = () => ({
  state: choice('present', 'absent', 'patched')
    .default('present')
    .describe('`patched` changes an object only if it exists.'),
  ...definitionParameters(),
  apply: flag().default(false).describe('Use `kubectl apply`, which also removes the fields that a definition drops.'),
  server_side_apply: options({ field_manager: text(), force_conflicts: flag().default(false) })
    .optional()
    .describe('With `apply`, let the server merge: `field_manager` and maybe `force_conflicts`.'),
  force: flag().default(false).describe('Replace an object instead of patching it.'),
  merge_type: list(choice('strategic-merge', 'merge'))
    .optional()
    .describe('The kinds of patch to try; both if left out.'),
  ...waitParameters(),
  ...clientParameters(),
});

type Given = ParametersOf<typeof parameters>;
type Outcome = { changed: boolean; method: string; result: Fields };

/** A kind is served a moment after its CustomResourceDefinition is made. */
const NEW_KIND_SECONDS = 3;
const FROM_INPUT = ['--filename=-', '--validate=false'];

export const k8s = defineModule({
  name: 'k8s',
  ...COLLECTION,
  otherNames: ['k8s_raw'],
  summary: 'Creates, changes or deletes Kubernetes objects, with kubectl on the host.',
  aliases: {
    ...CLIENT_ALIASES,
    definition: 'resource_definition',
    inline: 'resource_definition',
    api: 'api_version',
    version: 'api_version',
  },
  secrets: ['api_key'],
  parameters,

  async run(given, context) {
    if (given.apply && given.merge_type) throw new InputError('The k8s module takes apply or merge_type, not both');
    const definitions = await definitionsOf(given, context);
    for (const secret of definitions.flatMap(secretsIn)) context.conceal(secret);
    const cluster = new Cluster(await clientFor(context.host, 'kubectl', given), context);
    const results: Outcome[] = [];
    for (const written of definitions) {
      const definition = { ...written, kind: await cluster.properKind(referenceTo(written)) };
      const outcome = await (given.state === 'absent' ? remove : ensure)(cluster, definition, given, context);
      results.push(given.wait ? await settled(cluster, outcome, given, context) : outcome);
    }
    const [only, ...others] = results;
    return only && others.length === 0 ? only : { result: { results } };
  },
});

async function remove(cluster: Cluster, definition: Fields): Promise<Outcome> {
  const reference = referenceTo(definition);
  const { object } = await cluster.find(reference);
  if (object) await cluster.delete(reference);
  return { changed: object !== undefined, method: 'delete', result: object ?? {} };
}

async function ensure(cluster: Cluster, definition: Fields, given: Given, context: ModuleContext): Promise<Outcome> {
  const reference = referenceTo(definition);
  const { object, isForeseen } = await findOfServedKind(cluster, reference, context);
  const writes = writesFor(reference, given);
  const method = writes[0].verb === 'patch' ? 'update' : writes[0].verb;
  if (object) {
    const updated = await cluster.update(definition, object, writes, isForeseen);
    return { changed: updated !== undefined, method, result: updated ?? object };
  }
  if (given.state === 'patched') {
    context.warn(`There is no ${titleOf(reference)} to patch`);
    return { changed: false, method, result: {} };
  }
  const write: Write = given.apply ? writes[0] : { verb: 'create', words: ['create', ...FROM_INPUT] };
  return { changed: true, method: write.verb, result: await cluster.create(definition, write) };
}

async function findOfServedKind(cluster: Cluster, reference: Reference, context: ModuleContext): Promise<Stored> {
  const kind = `the kind ${reference.kind} in ${reference.apiVersion}`;
  const found = await poll(NEW_KIND_SECONDS, context, async () => {
    const stored = await cluster.find(reference);
    return stored.isUnknownKind ? new NotYet(kind) : stored;
  });
  if (!(found instanceof NotYet)) return found;
  throw new SlipwayError(`The cluster does not serve ${kind}`, {
    mend: 'Check both, or install its CustomResourceDefinition first.',
  });
}

function writesFor(
  reference: Reference,
  { apply, server_side_apply: side, force, merge_type = [] }: Given,
): [Write, ...Write[]] {
  if (apply) {
    const server = side
      ? ['--server-side', `--field-manager=${side.field_manager}`, `--force-conflicts=${side.force_conflicts}`]
      : [];
    return [{ verb: 'apply', words: ['apply', ...FROM_INPUT, ...server] }];
  }
  if (force) return [{ verb: 'replace', words: ['replace', ...FROM_INPUT] }];
  const patch = (type: string): Write => ({
    verb: 'patch',
    words: ['patch', ...wordsFor(reference), `--type=${type.replace('-merge', '')}`, '--patch-file=/dev/stdin'],
  });
  const [first, ...others] = merge_type;
  return first ? [patch(first), ...others.map(patch)] : [patch('strategic'), patch('merge')];
}

async function settled(
  cluster: Cluster,
  outcome: Outcome,
  given: Given,
  context: ModuleContext,
): Promise<Outcome & { duration?: number }> {
  if (!outcome.result.kind) return outcome;
  const reference = referenceTo(outcome.result);
  const isLeaving = given.state === 'absent';
  const start = performance.now();
  let { result } = outcome;
  const end = await poll(given.wait_timeout, context, async () => {
    const { object } = await cluster.find(reference);
    result = object ?? result;
    const isDone = isLeaving ? !object : object && isReady(object, given.wait_condition);
    return isDone || new NotYet(`${titleOf(reference)} to be ${isLeaving ? 'gone' : 'ready'}`);
  });
  const ending = { ...outcome, result, duration: Math.floor((performance.now() - start) / 1000) };
  if (end === true) return ending;
  throw new ModuleError(`Waited ${given.wait_timeout} s in vain for ${end.waitingFor}`, { result: ending });
}
