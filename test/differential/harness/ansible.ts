import type { Answers, TaskAnswer } from './answers.ts';

export const ANSIBLE_ENVIRONMENT = {
  LC_ALL: 'C.UTF-8',
  ANSIBLE_STDOUT_CALLBACK: 'ansible.posix.json',
  ANSIBLE_PYTHON_INTERPRETER: '/usr/bin/python3',
  ANSIBLE_PIPELINING: 'true',
};

/** Fields that are not recorded, at any depth: they differ from run to run, or tell of Ansible's own workings. */
const VOLATILE = new Set([
  ...['start', 'end', 'delta', 'elapsed', 'atime', 'ctime', 'mtime', 'inode', 'dev'],
  ...[
    'invocation',
    'diff',
    'warnings',
    'deprecations',
    'exception',
    'module_stdout',
    'module_stderr',
    'extract_results',
  ],
]);
const TEMPORARY_PATH = /\/(ansible-tmp-|ansible-local-|\.ansible\/tmp\/)/;

/** Reads what ansible-playbook printed through its JSON callback. */
export function answersOfAnsible({ code, stdout, stderr }, unrecorded: string[] = []): Omit<Answers, 'files'> {
  const start = stdout.search(/^\{$/m);
  if (start < 0) throw new Error(`Ansible ended with ${code} before its recap:\n${stdout}${stderr}`);
  const { plays, stats } = JSON.parse(stdout.slice(start), (field, value) =>
    unrecorded.includes(field) ? undefined : value,
  );
  const tasks = {};
  for (const { task, hosts } of plays.flatMap((play) => play.tasks)) {
    for (const [host, result] of Object.entries(hosts)) {
      const answer = answerOf(task.name, result);
      if (answer.module !== 'meta') tasks[host] = [...(tasks[host] ?? []), answer];
    }
  }
  const recap = Object.entries<{ failures }>(stats).map(([host, { failures, ...counts }]) => [
    host,
    { ...counts, failed: failures },
  ]);
  return { exitCode: code, recap: Object.fromEntries(recap), tasks };
}

function answerOf(name: string, { action, ...result }): TaskAnswer {
  const module = action.replace(/^.*\./, '');
  const status = ['unreachable', 'failed', 'skipped', 'changed'].find((each) => result[each] === true) ?? 'ok';
  // The callback's own marks, which `register` does not get.
  if (result.censored) for (const mark of ['failed', 'skipped']) delete result[mark];
  const isNamed = !name.split(' : ').includes(action);
  // A play's facts are many, and of the machine: a scenario shows those that it means to compare.
  return { name: isNamed ? name : undefined, module, status, result: module === 'gather_facts' ? {} : steady(result) };
}

function steady(value) {
  if (Array.isArray(value)) return value.map(steady);
  if (value === null || typeof value !== 'object') return value;
  const isSteady = ([field, item]) =>
    !VOLATILE.has(field) && !field.startsWith('_ansible_') && !(typeof item === 'string' && TEMPORARY_PATH.test(item));
  return Object.fromEntries(
    Object.entries(value)
      .filter(isSteady)
      .map(([field, item]) => [field, steady(item)]),
  );
}
