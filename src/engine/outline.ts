import { at } from '../base/errors.ts';
import type { Leaf, Step } from '../playbook/tree.ts';
import { str } from '../template/python/str.ts';
import { resolve } from '../template/render.ts';
import type { Project, RunOptions } from './options.ts';
import { writtenName } from './play/start-at.ts';
import { isSelected } from './play/tags.ts';
import { hostsMatching, limitOf } from './play/targets.ts';
import { RunState } from './run-state.ts';
import { displayText } from './task/settings.ts';

export interface PlayOutline {
  /** Which of the playbooks on the command line it came from. */
  readonly argument: number;
  readonly name: string;
  readonly tags: readonly string[];
  readonly patterns: readonly string[];
  readonly hosts: readonly string[];
  readonly tasks: readonly { readonly name: string; readonly tags: readonly string[] }[];
}

/** The hosts and the tasks that each play would start with. */
export function outline(project: Project, options: RunOptions): PlayOutline[] {
  const state = new RunState(project, options);
  const limit = limitOf(project.inventory, options.limit, project.cwd);
  return project.plays.map((play) => {
    const scope = state.variables.ofPlay(play);
    const patterns = [at(play.origin, () => resolve(play.hosts, scope)) ?? []].flat().map(str);
    const leaves = mainLeaves(play.sections.flat()).filter(({ context }) => isSelected(context.tags, project.config));
    return {
      argument: play.argument ?? 0,
      name: state.secrets.maskText(play.name === undefined ? patterns.join(',') : displayText(play.name, scope)),
      tags: play.context.tags,
      patterns,
      hosts: hostsMatching(state, patterns, limit),
      tasks: leaves.map((leaf) => ({ name: writtenName(leaf), tags: leaf.context.tags })),
    };
  });
}

/** As in Ansible, `rescue` and `always` are left out. */
function mainLeaves(steps: readonly Step[]): Leaf[] {
  return steps.flatMap((step) => ('steps' in step ? mainLeaves(step.steps) : [step]));
}
