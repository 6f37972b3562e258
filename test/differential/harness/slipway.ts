import type { Answers } from './answers.ts';

/** Reads a run's events, as its listener hears them or as `--events` writes them. */
export function answersOfSlipway(exitCode: number, events): Omit<Answers, 'files'> {
  const tasks = {};
  for (const { host, task, status, result, items } of taskEnds(events)) {
    const whole = items ? { ...result, results: items.map((item) => item.result) } : result;
    tasks[host] = [...(tasks[host] ?? []), { name: task.name, module: task.module, status, result: whole }];
  }
  const { recap } = events.find(({ type }) => type === 'run-end');
  return { exitCode, recap: recap instanceof Map ? Object.fromEntries(recap) : recap, tasks };
}

export function taskEnds(events) {
  return events.filter(({ type, task }) => type === 'task-end' && task.module !== 'meta');
}
