import type { ParametersOf } from '../../module.ts';
import { flag, integer, options, text } from '../../types.ts';
import { type Fields, fieldsOf } from '../documents.ts';

export const waitParameters = () => ({
  wait: flag().default(false).describe('Wait until the objects are ready, or gone.'),
  wait_timeout: integer().default(120).describe('Seconds to wait.'),
  wait_sleep: integer().default(5).describe('The most seconds between looks. Slipway looks at least once a second.'),
  wait_condition: options({ type: text().optional(), status: text().default('True'), reason: text().optional() })
    .optional()
    .describe('The condition that counts as ready: its `type`, `status` and maybe `reason`.'),
});

export type Waiting = ParametersOf<typeof waitParameters>;

/** A kind that has no notion of being ready is so once it exists. */
export function isReady(object: Fields, condition: Waiting['wait_condition']): boolean {
  const status = fieldsOf(object.status);
  const listed = (name: string) => [status[name] ?? []].flat().map(fieldsOf);
  if (condition?.type) {
    const { type, reason } = condition;
    const hasStatus = (found: Fields) => String(found.status).toLowerCase() === condition.status.toLowerCase();
    return listed('conditions').some(
      (each) => each.type === type && hasStatus(each) && (!reason || each.reason === reason),
    );
  }
  const rolledOut = (wanted: unknown, ...counts: string[]) =>
    status.observedGeneration === fieldsOf(object.metadata).generation &&
    counts.every((name) => (status[name] ?? 0) === wanted);
  const { replicas, updateStrategy } = fieldsOf(object.spec);
  switch (object.kind) {
    case 'Deployment':
      return rolledOut(replicas, 'replicas', 'updatedReplicas', 'availableReplicas');
    case 'StatefulSet':
      return rolledOut(
        replicas,
        'replicas',
        'readyReplicas',
        ...(fieldsOf(updateStrategy).type === 'OnDelete' ? [] : ['updatedReplicas']),
      );
    case 'DaemonSet':
      return rolledOut(status.desiredNumberScheduled, 'updatedNumberScheduled', 'numberReady');
    case 'Pod':
      return listed('containerStatuses').length > 0 && listed('containerStatuses').every(({ ready }) => ready);
    default:
      return true;
  }
}
