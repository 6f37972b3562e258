import { expect, test } from 'vitest';
import { localHost, runModule } from '../../support/module.ts';
import { scratch } from '../../support/scratch.ts';
import { plant, survey } from './tree.ts';

process.umask(0o022);

/**
 * One test for each row: [title, the tree before, arguments, what differs in the tree afterwards, result fields].
 * '@' stands for the scratch folder, and null for a path that is gone. Unless the row says otherwise, the result is
 * changed just if the tree is, and a second run changes nothing.
 */
export function table(module, rows, { common = {}, variables = {}, idempotent = true } = {}) {
  test.each(rows.map(([title, ...row]) => [title, row]))(
    `${module.name}: %s`,
    async (_, [before, args, edits, fields]) => {
      const root = scratch();
      plant(root, before);
      const rooted = (value) => JSON.parse(JSON.stringify(value).replaceAll('@', root));
      const context = { host: localHost(), searchPath: [root], variables: rooted(variables) };
      const run = () => runModule(module, rooted({ ...common, ...args }), context);
      const after = Object.fromEntries(Object.entries({ ...before, ...edits }).filter(([, entry]) => entry !== null));

      const result = JSON.parse(JSON.stringify(await run()).replaceAll(root, '@'));
      expect(result, result.msg).toMatchObject({ failed: false, changed: Object.keys(edits).length > 0, ...fields });
      expect(survey(root)).toEqual(after);
      if (result.failed || !idempotent) return;
      expect(await run()).toMatchObject({ failed: false, changed: false });
      expect(survey(root)).toEqual(after);
    },
  );
}

export const fails = (message, fields = {}) => ({ failed: true, msg: expect.stringContaining(message), ...fields });
