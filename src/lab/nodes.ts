import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { containerConfig, readKernel } from './container.ts';
import type { Layout } from './layout.ts';
import type { LabNode } from './network.ts';
import { runScript } from './script.ts';
import { readLower } from './state.ts';

/** Makes and boots new nodes. It fails only when all have ended, so that none is left half made. */
export async function createNodes(layout: Layout, nodes: readonly LabNode[]): Promise<void> {
  const limit = pLimit(4 * availableParallelism());
  const outcomes = await Promise.allSettled(nodes.map((node) => limit(createNode, layout, node)));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}

export function bootNode(layout: Layout, { name, address }: LabNode): Promise<void> {
  return runScript(layout, ['machine/boot.sh', name, address], { job: name });
}

export function killNode(layout: Layout, { name }: LabNode): Promise<void> {
  return runScript(layout, ['machine/kill.sh', name], { job: name });
}

async function createNode(layout: Layout, node: LabNode): Promise<void> {
  const { name, address } = node;
  await runScript(layout, ['machine/disk.sh', name, address, readLower(layout)], { job: name });
  writeFileSync(join(layout.nodes, name, 'config.json'), JSON.stringify(containerConfig(layout, name, readKernel())));
  await bootNode(layout, node);
}
