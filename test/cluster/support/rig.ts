import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { packagePath } from '../../../src/base/paths.ts';
import { lab } from './lab.ts';
import { kubectl, readyNodes, recapOf } from './nodes.ts';

const numberOf = (node: string) => Number(node.replace('node', ''));
export const addressOf = (node: string) => `10.214.0.${10 + numberOf(node)}`;

/** One of the 44 addresses above the nodes'. */
export const spareAddressOf = (node: string) => `10.214.0.${211 + (numberOf(node) % 44)}`;

/**
 * Some nodes of the running lab, with an inventory of their own. Most of a cluster's story is waiting, so test files that
 * each have a rig run side by side.
 */
export class Rig {
  /** Holds `hosts`, `group_vars`, and what runs leave beside an inventory. */
  readonly inventory = mkdtempSync(join(tmpdir(), 'slipway-rig-'));
  private readonly nodes: string[] = [];
  private groups: Record<string, string[]> = {};

  constructor() {
    mkdirSync(join(this.inventory, 'group_vars/all'), { recursive: true });
    copyFileSync(packagePath('inventory/lab/group_vars/all.yml'), join(this.inventory, 'group_vars/all/lab.yml'));
  }

  /** Boots bare nodes, and gives their names. They are in no group yet. */
  async boot(count: number) {
    // Another rig may be booting its own, or building a step.
    const said = await vi.waitFor(() => lab.add(count), { timeout: 300_000, interval: 500 });
    const first = Number(/Boot node(\d+)/.exec(said)?.[1]);
    const names = Array.from({ length: count }, (_, index) => `node${first + index}`);
    this.nodes.push(...names);
    return names;
  }

  /** As `{ masters: [first], workers: [second, third] }`. */
  regroup(groups: Record<string, string[]>) {
    this.groups = groups;
    const sections = Object.entries(groups).map(
      ([group, nodes]) => `[${group}]\n${nodes.map((node) => `${node} ansible_host=${addressOf(node)}\n`).join('')}\n`,
    );
    const labs = readFileSync(join(lab.paths.inventory, 'hosts'), 'utf8');
    writeFileSync(join(this.inventory, 'hosts'), sections.join('') + labs.slice(labs.indexOf('[all:vars]')));
  }

  /** Replaces the variables that lie over the lab's: those of all nodes, or of one. */
  set(variables: object, node?: string) {
    mkdirSync(join(this.inventory, 'host_vars'), { recursive: true });
    const file = node ? `host_vars/${node}.json` : 'group_vars/all/test.json';
    writeFileSync(join(this.inventory, file), JSON.stringify(variables));
  }

  slipway(args: string[], options = {}) {
    return lab.slipway([...args, '-i', join(this.inventory, 'hosts')], options);
  }

  /** Runs `slipway run`, expects it to succeed, and gives its output and each host's recap. */
  async apply(...args: string[]) {
    const { code, stdout, stderr } = await this.slipway(['run', ...args]);
    expect(code, stdout + stderr).toBe(0);
    return { stdout, stderr, recap: recapOf(stdout) };
  }

  async plan(...args: string[]) {
    const { code, stdout, stderr } = await this.slipway(['plan', '--json', '--detailed-exitcode', ...args]);
    expect(stdout, stderr).not.toBe('');
    return { code, ...JSON.parse(stdout) };
  }

  kubectl(args: string, node = this.groups.masters[0]) {
    return kubectl(args, node);
  }

  async readyNodes(node = this.groups.masters[0]) {
    return (await readyNodes(node)).sort((one, other) => numberOf(one) - numberOf(other));
  }

  /** Its static pods serve some time before the kubelet calls them Ready. */
  async controlPlaneIsReady() {
    const readiness = () =>
      this.kubectl('--namespace kube-system get pods -l tier=control-plane -o jsonpath={..ready}');
    await expect.poll(readiness, { timeout: 300_000, interval: 2000 }).toMatch(/^true( true){3,}$/);
  }

  async close() {
    await Promise.all(this.nodes.map(lab.kill));
    rmSync(this.inventory, { recursive: true });
  }
}
