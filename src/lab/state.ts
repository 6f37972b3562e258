import { existsSync, mkdirSync, readdirSync, readFileSync, statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SlipwayError } from '../base/errors.ts';
import type { Layout } from './layout.ts';
import { firstNodes, hostsFile, type LabNode } from './network.ts';

const NAMESPACE_FILE_SYSTEM = 0x6e736673;

/** Starts a lab's state. `lower` lists the layers of its nodes' disks. */
export function createState({ state, nodes }: Layout, lower: string): void {
  mkdirSync(nodes, { recursive: true });
  writeFileSync(join(state, 'hosts'), hostsFile());
  writeFileSync(join(state, 'resolv.conf'), '');
  writeFileSync(join(state, 'lower'), lower);
}

export function readLower({ state }: Layout): string {
  return readFileSync(join(state, 'lower'), 'utf8');
}

/** After a restart of the machine the state's files are still there, but its network is not. */
export function isUp({ network }: Layout): boolean {
  return existsSync(network) && statfsSync(network).type === NAMESPACE_FILE_SYSTEM;
}

export function checkIsUp(layout: Layout): void {
  if (!isUp(layout)) throw new SlipwayError('The lab is not up', { mend: "Start it with 'slipway lab up'." });
}

export function listNodes(layout: Layout): LabNode[] {
  checkIsUp(layout);
  return firstNodes(readdirSync(layout.nodes).length);
}

export function findNode(layout: Layout, name: string): LabNode {
  const nodes = listNodes(layout);
  const node = nodes.find((each) => each.name === name);
  if (node) return node;
  throw new SlipwayError(`The lab has no node '${name}'`, { mend: `Name one from node1 to node${nodes.length}.` });
}
