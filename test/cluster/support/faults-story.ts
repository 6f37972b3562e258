import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { expectWholeCluster, halfFiles, identityOf, installedOn, invocationOf, litterOn } from './faults-checks.ts';
import type { Fault, Point } from './faults-points.ts';
import { Trap } from './faults-trap.ts';
import { expectNoChanges } from './ha.ts';
import { lab } from './lab.ts';
import { Rig } from './rig.ts';

const PATIENTLY = { timeout: 400_000, interval: 100 };

const DROP_OPEN_CONNECTIONS = `own=$(ss -Htn state established sport = :22 | awk '{ sub(/.*:/, "", $4); print $4 }')
  systemd-run --quiet --on-active=1 --timer-property=AccuracySec=1ms sh -c "for port in $(echo $own); do
    iptables -w -I INPUT -p tcp --dport 22 --sport \\$\\$port -j DROP; done"`;

const exitOf = ({ code, stdout, stderr }) => `The run ended with ${code}:\n${stdout}${stderr}`;

/** One cluster, which is built, grown and changed by runs that each die at a point and are then run again. */
export class Story {
  private readonly rig = new Rig();
  private readonly nodes: string[] = [];
  private variables = {};

  async suffer(point: Point) {
    const members = await this.setStage(point);
    const node = point.on === 'worker' ? this.nodes[this.nodes.length - 1] : this.nodes[0];
    if (point.prepare) await lab.sh(node, point.prepare);
    const trap = new Trap(node, point.snare);
    await trap.set();
    const [earlier, invocation] = await Promise.all([installedOn(node), point.owes && invocationOf(node, point.owes)]);
    const identities = await Promise.all(members.map(identityOf));

    const run = await this.runInto(trap);
    await lab.sh(node, point.proof);
    const begun = await identityOf(node);
    await this.strike(point.fault, trap, run);
    const struck = await installedOn(node);
    if (point.owes) expect(await invocationOf(node, point.owes), 'the restart is still owed').toBe(invocation);

    await Promise.all([this.rig.apply('site'), point.fault === 'strand' && releaseOnceAwaited(trap)]);

    const final = await installedOn(node);
    await trap.remove();
    expect(halfFiles(earlier, struck, final)).toEqual([]);
    if (point.owes) expect(await invocationOf(node, point.owes), 'the owed restart').not.toBe(invocation);
    await expectWholeCluster(this.rig, this.nodes);
    expect(await Promise.all(members.map(identityOf))).toEqual(identities);
    expect(await identityOf(node)).toEqual(expect.arrayContaining(begun));
    for (const each of this.nodes)
      await vi.waitFor(async () => expect(await litterOn(each)).toBe(''), { timeout: 30_000, interval: 2000 });
    await expectNoChanges(this.rig);
  }

  close() {
    return this.rig.close();
  }

  /** Gives the nodes that are in a working cluster before the point's run. */
  private async setStage({ job, variables }: Point) {
    if (this.nodes.length === 0) {
      await this.add(job === 'grow' ? 1 : 2);
      if (job === 'build') return [];
      await this.rig.apply('site');
    }
    const members = [...this.nodes];
    if (job === 'grow') await this.add(1);
    this.set(variables);
    return members;
  }

  private async add(count: number) {
    this.nodes.push(...(await this.rig.boot(count)));
    this.rig.regroup({ masters: this.nodes.slice(0, 1), workers: this.nodes.slice(1) });
    this.set();
  }

  private set(variables = {}) {
    this.variables = { ...this.variables, ...variables };
    this.rig.set({ cluster_wait_seconds: 240, ...this.variables });
  }

  /** Starts site.yml, and returns when the trap holds it. */
  private async runInto(trap: Trap) {
    const [pidFile, hosts] = ['pid', 'hosts'].map((name) => join(this.rig.inventory, name));
    const ended = lab.run(['sh', '-c', 'echo $$ >"$0"; exec slipway run site -i "$1"', pidFile, hosts]);
    let missed: string | undefined;
    void ended.then((outcome) => {
      missed = exitOf(outcome);
    });
    await vi.waitUntil(() => trap.isHolding || missed, PATIENTLY);
    expect(missed, 'the run did not come to the point').toBeUndefined();
    return { pid: Number(readFileSync(pidFile, 'utf8')), ended };
  }

  private async strike(fault: Fault, trap: Trap, { pid, ended }) {
    const link = async (state) =>
      expect(await lab.run(['ip', 'link', 'set', trap.node, state])).toMatchObject({ code: 0 });
    if (fault === 'kill') process.kill(pid, 'SIGKILL');
    if (fault === 'restart') await lab.restart(trap.node);
    if (fault === 'strand') await lab.sh(trap.node, DROP_OPEN_CONNECTIONS);
    if (fault === 'cut') await link('down').then(() => trap.release());
    const outcome = await ended;
    if (fault === 'cut') await link('up');
    expect(fault === 'kill' ? [137] : [2, 4], exitOf(outcome)).toContain(outcome.code);
  }
}

/** The dead run's kubeadm goes on only when the next run has come to it. A second beside it would be a fault. */
async function releaseOnceAwaited(trap: Trap) {
  const isAwaited = async () => (await lab.sh(trap.node, 'pgrep --full "^flock .*[0-9]$" || true')) !== '';
  await lab.sh(trap.node, 'pgrep --runstates T --exact kubeadm');
  await vi.waitUntil(async () => trap.calls.length > 1 || (await isAwaited()), { ...PATIENTLY, interval: 3000 });
  const { calls } = trap;
  trap.release();
  expect(calls).toHaveLength(1);
}
