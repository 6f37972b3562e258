import { unheardNotices } from '../playbook/unheard.ts';
import type { Tally } from './events.ts';
import type { Project, RunOptions } from './options.ts';
import { PlayRun } from './play/play-run.ts';
import { withAnswers } from './play/prompts.ts';
import { limitOf } from './play/targets.ts';
import { RunState } from './run-state.ts';

export interface RunResult {
  readonly status: 'ok' | 'failed' | 'unreachable' | 'interrupted';
  readonly recap: ReadonlyMap<string, Tally>;
  /** Of a plan: a digest of every change, also of what is hidden from its events. */
  readonly digest?: string;
}

/** Runs a project's plays, each as soon as those that it waits for allow. */
export async function run(project: Project, options: RunOptions): Promise<RunResult> {
  const started = performance.now();
  const limit = limitOf(project.inventory, options.limit, project.cwd);
  const state = new RunState(project, options);
  const plays: PlayRun[] = [];
  for (const play of project.plays) plays.push(new PlayRun(state, await withAnswers(play, state), [...plays], limit));

  state.emit({ type: 'run-start', plays: plays.map((play) => play.info) });
  for (const { message, origin } of [...project.config.warnings, ...project.inventory.warnings, ...project.warnings])
    state.warn(message, origin);
  for (const { message, mend, origin } of project.plays.flatMap(unheardNotices))
    state.warn(`${message}, so the task fails if it changes anything. ${mend}`, origin);
  const endings = await Promise.allSettled(plays.map((play) => play.run()));
  await state.close();
  state.owedHandlers.tell(state);

  const hosts = [...state.hosts.values()];
  const recap = new Map(
    hosts.filter(({ tally }) => Object.values(tally).some(Boolean)).map(({ name, tally }) => [name, tally]),
  );
  state.emit({ type: 'run-end', recap, milliseconds: performance.now() - started });
  if (state.signal.aborted) return { status: 'interrupted', recap };
  for (const ending of endings) if (ending.status === 'rejected') throw state.secrets.maskError(ending.reason);
  const worst = (['unreachable', 'failed'] as const).find((loss) => hosts.some((host) => host.lost === loss));
  return { status: worst ?? 'ok', recap, digest: state.planner?.digest() };
}
