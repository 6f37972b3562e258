import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { staleSteps } from '../../../src/lab/build.ts';
import { idOf } from '../../../src/lab/layout.ts';
import { type LabNode, MAX_NODES } from '../../../src/lab/network.ts';
import { isUp, listNodes } from '../../../src/lab/state.ts';
import { LAB_STEPS } from '../../../src/lab/steps.ts';
import { lab } from '../../cluster/support/lab.ts';

const POLL_MS = 200;
/** A file for each scenario that is in the lab, named after its process. They go when the lab does. */
const TENANTS = join(lab.paths.state, 'tenants');

/** Lends fresh nodes in a lab that scenarios share. The first in brings it up, and the last out takes it down. */
export async function withNodes<Result>(count: number, work: (nodes: LabNode[]) => Promise<Result>) {
  const { nodes, tenancy } = await retrying(() => alone(() => moveIn(count)));
  try {
    return await work(nodes);
  } finally {
    await alone(async () => {
      rmSync(tenancy, { force: true });
      if (isOccupied()) await Promise.all(nodes.map(({ name }) => lab.kill(name)));
      else await lab.down();
    });
  }
}

/** Gives nothing while the lab is full or out of date, and others are still in it. */
async function moveIn(count: number) {
  if (!isOccupied()) await lab.up(count, { python: true, packages: true });
  else if (listNodes(lab.paths).length + count > MAX_NODES || staleSteps(lab.paths, LAB_STEPS).size > 0) return;
  else await lab.add(count);
  const nodes = listNodes(lab.paths).slice(-count);
  const tenancy = join(TENANTS, `${process.pid}-${nodes[0].name}`);
  mkdirSync(TENANTS, { recursive: true });
  writeFileSync(tenancy, '');
  return { nodes, tenancy };
}

function isOccupied(): boolean {
  const isAlive = (tenancy: string) => existsSync(`/proc/${Number.parseInt(tenancy, 10)}`);
  return isUp(lab.paths) && existsSync(TENANTS) && readdirSync(TENANTS).some(isAlive);
}

/** The lock is an abstract socket, so it cannot outlive its holder. */
async function alone<Result>(work: () => Promise<Result>): Promise<Result> {
  const lock = await retrying(async () => {
    const server = createServer().listen(`\0${idOf(lab.paths)}-tenants`);
    return once(server, 'listening').then(
      () => server,
      (error) => (error.code === 'EADDRINUSE' ? undefined : Promise.reject(error)),
    );
  });
  try {
    return await work();
  } finally {
    await once(lock.close(), 'close');
  }
}

async function retrying<Result>(attempt: () => Promise<Result | undefined>): Promise<Result> {
  for (;;) {
    const result = await attempt();
    if (result) return result;
    await sleep(POLL_MS);
  }
}
