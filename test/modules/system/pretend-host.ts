import { CommandError } from '../../../src/host/errors.ts';
import { localHost } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';

/**
 * A host whose files are in a scratch folder, whose probes get `answers` by a word of their scripts, and whose actions
 * are only recorded. Later looks find what those actions say they leave, as in a plan.
 * @param failures What the next action with a matching script prints as it fails; each is used once.
 */
export function pretendHost({ files = {}, answers = {}, failures = [] } = {}) {
  const root = scratch(files);
  const real = localHost();
  const actions = [];
  const assumptions = [];
  const pending = [...failures];
  return {
    root,
    actions,
    summaries: () => actions.map(({ summary }) => summary),
    stat: (path, options) => real.stat(root + path, options),
    digest: (path) => real.digest(root + path),
    read: (path) => real.read(root + path),
    readLink: (path) => real.readLink(root + path),
    list: async (path) => (await real.list(root + path)).map((each) => each.slice(root.length)),
    apply: (change) => real.apply({ ...change, path: root + change.path }),
    async look(probe) {
      if (probe.script.startsWith('umask')) return real.look(probe);
      const answer = Object.entries(answers).find(([word]) => probe.script.includes(word))?.[1] ?? { code: 1 };
      const state = probe.parse({
        code: 0,
        stdout: '',
        stderr: '',
        ...(typeof answer === 'string' ? { stdout: answer } : answer),
      });
      return assumptions
        .filter(({ script }) => script === probe.script)
        .reduce((now, { update }) => update(now), state);
    },
    async perform(action) {
      actions.push(action);
      if (pending[0] && action.script.includes(pending[0][0])) {
        throw new CommandError(`Cannot ${action.summary}`, { code: 1, stdout: '', stderr: pending.shift()[1] });
      }
      assumptions.push(...(action.leaves ?? []));
      return { code: 0, stdout: `Did ${action.summary}\n`, stderr: '' };
    },
  };
}
