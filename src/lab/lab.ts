import { existsSync, mkdirSync } from 'node:fs';
import { SlipwayError } from '../base/errors.ts';
import { didYouMean } from '../base/suggest.ts';
import { build, lowerDirectories, staleSteps } from './build.ts';
import { runAsController, sshCommand } from './controller.ts';
import { writeInventory } from './inventory.ts';
import { type Layout, layoutOf } from './layout.ts';
import { exclusively } from './lock.ts';
import { checkMachine, installTools } from './machine.ts';
import { firstNodes, type LabNode } from './network.ts';
import { bootNode, createNodes, killNode } from './nodes.ts';
import type { Progress } from './progress.ts';
import { runScript } from './script.ts';
import { checkIsUp, createState, findNode, isUp, listNodes, readLower } from './state.ts';
import { isStepName, LAB_STEPS, STEPS, type StepName } from './steps.ts';

export interface NodeExtras {
  readonly python?: boolean;
  readonly packages?: boolean;
}

/** Throw-away nodes on this machine, with a gateway that stands in for the internet. */
export class Lab {
  private readonly layout: Layout;

  constructor(private readonly progress: Progress) {
    checkMachine(process);
    this.layout = layoutOf(process.env);
  }

  /** Fills the cache with the named steps, or with what every lab needs. */
  async build(names: readonly string[]): Promise<void> {
    const steps = names.length > 0 ? names.map(toStepName) : LAB_STEPS;
    await exclusively(this.layout, async () => {
      this.checkNotInUse(steps);
      await this.prepare(steps);
    });
  }

  async up(count: number, extras: NodeExtras): Promise<void> {
    const nodes = firstNodes(count);
    const layer = layerWith(extras);
    await exclusively(this.layout, async () => {
      await this.remove();
      await this.prepare([...LAB_STEPS, layer]);
      createState(this.layout, lowerDirectories(this.layout, layer));
      await this.progress('Start the gateway', () =>
        runScript(this.layout, ['machine/gateway.sh', process.execPath], { job: 'gateway' }),
      );
      await this.create(nodes);
    });
  }

  async add(count: number): Promise<void> {
    await exclusively(this.layout, async () => {
      const present = listNodes(this.layout).length;
      await this.create(firstNodes(present + count).slice(present));
    });
  }

  async down(): Promise<void> {
    await exclusively(this.layout, () => this.remove());
  }

  async restart(name: string): Promise<void> {
    const node = findNode(this.layout, name);
    await this.progress(`Restart ${name}`, () => bootNode(this.layout, node));
  }

  async kill(name: string): Promise<void> {
    const node = findNode(this.layout, name);
    await this.progress(`Kill ${name}`, () => killNode(this.layout, node));
  }

  run(command: readonly string[]): Promise<number> {
    checkIsUp(this.layout);
    return runAsController(this.layout, command);
  }

  ssh(name: string, command: readonly string[]): Promise<number> {
    return this.run(sshCommand(this.layout, findNode(this.layout, name), command));
  }

  private async prepare(steps: readonly StepName[]): Promise<void> {
    // The cache holds private keys, and programs that are set-uid root.
    mkdirSync(this.layout.cache, { recursive: true, mode: 0o700 });
    await installTools(this.layout, this.progress);
    await build(this.layout, steps, this.progress);
  }

  private async create(nodes: readonly LabNode[]): Promise<void> {
    const names = nodes.length === 1 ? nodes[0]?.name : `${nodes[0]?.name} to ${nodes.at(-1)?.name}`;
    await this.progress(`Boot ${names}`, () => createNodes(this.layout, nodes));
    writeInventory(this.layout, listNodes(this.layout));
  }

  private async remove(): Promise<void> {
    if (!existsSync(this.layout.state)) return;
    await this.progress('Remove the lab', () => runScript(this.layout, ['machine/down.sh'], { job: 'down' }));
  }

  private checkNotInUse(steps: readonly StepName[]): void {
    if (!isUp(this.layout)) return;
    const layers = readLower(this.layout).split(':');
    const isInUse = (name: StepName) => LAB_STEPS.includes(name) || layers.some((path) => path.endsWith(`/${name}`));
    const step = [...staleSteps(this.layout, steps)].find(isInUse);
    if (step) {
      throw new SlipwayError(`The running lab uses the step '${step}'`, { mend: "Run 'slipway lab down' first." });
    }
  }
}

function layerWith({ python, packages }: NodeExtras): StepName {
  if (python) return packages ? 'python-packages' : 'python';
  return packages ? 'packages' : 'node';
}

function toStepName(name: string): StepName {
  if (isStepName(name)) return name;
  const names = Object.keys(STEPS);
  throw new SlipwayError(`The lab has no step '${name}'`, {
    mend: didYouMean(name, names) ?? `Its steps are ${names.join(', ')}.`,
  });
}
