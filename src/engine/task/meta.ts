import { Unknown } from '../../base/unknown.ts';
import { loadInventory } from '../../inventory/load.ts';
import type { Meta } from '../../playbook/tree.ts';
import { type Flow, inside } from '../play/frame.ts';
import { allHold } from './conditions.ts';
import { failure } from './execution.ts';
import type { Turn } from './turn.ts';

/** As in Ansible, these count for nothing in the recap. */
export async function runMeta({ action, context }: Meta, turn: Turn): Promise<Flow> {
  const { batch, frame, host, run, walk } = turn;
  const decide = () => allHold(context.when, turn.scope());
  try {
    const isForAll = action === 'end_play' || action === 'end_batch';
    if (!(isForAll ? batch.share('meta', frame.position, decide) : decide())) return 'go on';
    if (frame.dependsOn && action.startsWith('end_')) throw new Unknown(frame.dependsOn);
  } catch (error) {
    return turn.take(async () => failure(error));
  }
  switch (action) {
    case 'flush_handlers':
      return walk.flushHandlers(inside(frame, 0));
    case 'end_play':
    case 'end_batch':
      batch.ending = action;
      return 'leave';
    case 'end_host':
      batch.ended.add(host);
      return 'leave';
    case 'end_role':
      return context.roles.length > 0 ? 'end role' : 'go on';
    case 'clear_facts':
      host.facts.clear();
      break;
    case 'clear_host_errors':
      for (const each of batch.hostsOfPlay) each.lost = undefined;
      break;
    case 'refresh_inventory':
      return batch.share('refresh', frame.position, () => refreshInventory(turn));
    case 'reset_connection':
      await run.connections.close(host.name);
      break;
    case 'noop':
      break;
  }
  return 'go on';
}

async function refreshInventory(turn: Turn): Promise<Flow> {
  const { inventory, config, cwd, vault } = turn.run.project;
  try {
    inventory.refresh(await loadInventory(config.inventory, { cwd, config, vault }));
    return 'go on';
  } catch (error) {
    return turn.take(async () => failure(error));
  }
}
