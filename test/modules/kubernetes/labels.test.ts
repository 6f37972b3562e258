import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commandError } from '../../../src/host/errors.ts';
import { labelNodes } from '../../../src/modules/kubernetes/labels/label-nodes.ts';
import { taintText, wantedMarks } from '../../../src/modules/kubernetes/labels/marks.ts';
import { patchFor } from '../../../src/modules/kubernetes/labels/patch.ts';
import { checkChoices } from '../../../src/modules/kubernetes/preflight/check-choices.ts';
import { toDict } from '../../../src/template/value.ts';
import { runModule } from '../../support/module.ts';

test.each([
  [{ node_labels: { 'node-role.kubernetes.io/edge': '', n: 3, on: true, none: null } }, undefined],
  [{ node_taints: ['a=b:NoSchedule', 'a:NoExecute', 'example.com/c=:PreferNoSchedule'] }, undefined],
  [
    { node_labels: null, node_taints: null, kubelet_extra_args: { v: 2, 'feature-gates': 'A=true,B=false' } },
    undefined,
  ],
  [{ node_labels: ['a=b'] }, 'not a dictionary'],
  [{ node_labels: { 'a/b/c': 'd' } }, "the key 'a/b/c'"],
  [{ node_labels: { 'Example.com/a': 'd' } }, "the key 'Example.com/a'"],
  [{ node_labels: { a: 'b c' } }, "the value 'b c'"],
  [{ node_labels: { a: 'b'.repeat(64) } }, 'the value'],
  [{ node_taints: 'a:NoSchedule' }, 'not a list'],
  [{ node_taints: ['a=b'] }, 'no taint'],
  [{ node_taints: ['a=b:noschedule'] }, 'no taint'],
  [{ node_taints: ['a=b,c:NoSchedule'] }, "the value 'b,c'"],
  [{ node_taints: ['a=b:NoSchedule', 'a=c:NoSchedule'] }, 'a:NoSchedule twice'],
  [{ kubelet_extra_args: '--v=2' }, 'not a dictionary'],
  [{ kubelet_extra_args: { '--v': 2 } }, 'cannot have --v'],
  [{ kubelet_extra_args: { 'node-ip': '192.0.2.1' } }, 'cannot have node-ip'],
  [{ kubelet_extra_args: { 'root-dir': '/a b' } }, 'cannot have root-dir'],
])('%j has the fault %s', (variables, fault) => {
  const messages = checkChoices(toDict(variables)).map(({ message }) => message);
  expect(messages).toEqual(fault ? [expect.stringContaining(fault)] : []);
});

test("the user's labels lie over the roles'", () => {
  const { labels } = wantedMarks(toDict({ role_node_labels: { a: 1, b: 1 }, node_labels: { b: true } }));
  expect(Object.fromEntries(labels)).toEqual({ a: '1', b: 'true' });
});

test("after any edits a node has what is wanted and what is other people's, and then needs no patch", () => {
  const theirs = { key: 'theirs', effect: 'NoExecute', timeAdded: 'then' };
  const pairs = fc.dictionary(fc.constantFrom('a', 'b', 'constructor'), fc.constantFrom('', 'x', 'y'));
  const merge = (old, patch) =>
    Object.fromEntries(Object.entries({ ...old, ...patch }).filter(([, value]) => value !== null));
  const property = fc.property(fc.array(fc.tuple(pairs, pairs)), (edits) => {
    let node = { labels: { theirs: '1' }, annotations: {}, taints: [theirs] };
    for (const [labels, values] of edits) {
      const taints = Object.entries(values).map(([key, value]) => `${key}${value && `=${value}`}:NoSchedule`);
      const wanted = wantedMarks(toDict({ node_labels: { ...labels }, node_taints: taints }));
      const { metadata = {}, spec = node } = patchFor(node, wanted)?.body ?? {};
      node = {
        labels: merge(node.labels, metadata.labels),
        annotations: merge(node.annotations, metadata.annotations),
        taints: spec.taints,
      };
      expect(Object.entries(node.labels).sort()).toEqual(Object.entries({ theirs: '1', ...labels }).sort());
      expect(node.taints[0]).toEqual(theirs);
      expect(node.taints.slice(1).map(taintText).sort()).toEqual(taints.sort());
      expect(patchFor(node, wanted)).toBeUndefined();
    }
  });
  fc.assert(property, { seed: 1 });
});

test('a taint that someone adds meanwhile is not lost', async () => {
  const answers = ['n\t1\t{}\t{}\t\n', 'n\t2\t{}\t{}\t[{"key":"late","effect":"NoExecute"}]\n'];
  const scripts = [];
  const host = {
    look: async ({ parse }) => parse({ code: 0, stdout: answers.shift() }),
    async perform({ script }) {
      scripts.push(script);
      if (script.includes('"resourceVersion":"2"')) return { code: 0 };
      throw commandError({ code: 1, stdout: '', stderr: 'Error from server (Conflict): modified' }, 'patch');
    },
  };
  const fleet = { scope: () => toDict({ node_taints: ['a:NoSchedule'] }) };
  await runModule(labelNodes, { nodes: { host: 'n' } }, { host, fleet });
  expect(scripts).toHaveLength(2);
  expect(scripts[1]).toContain('[{"key":"late","effect":"NoExecute"},{"key":"a","effect":"NoSchedule"}]');
});
