import { Parser } from 'commonmark';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { splitWords } from '../../src/base/shell-words.ts';
import { totalsOf } from '../../src/engine/plan/totals.ts';
import { formatError } from '../../src/report/error.ts';
import { execLines } from '../../src/report/exec.ts';
import { listingLines } from '../../src/report/listing.ts';
import { palette } from '../../src/report/palette.ts';
import { differenceLines } from '../../src/report/plan/differences.ts';
import { planJson } from '../../src/report/plan/plan-json.ts';
import { planMarkdown } from '../../src/report/plan/plan-markdown.ts';
import { planText } from '../../src/report/plan/plan-text.ts';
import { eventLine } from '../../src/report/records/event-line.ts';
import { JunitReport } from '../../src/report/records/junit.ts';
import { safeLine } from '../../src/report/text.ts';
import { verdictLines } from '../../src/report/verify.ts';
import { ended, play, report, task, terminal } from '../report/support.ts';
import { holdsFor, unruly } from '../support/awkward.ts';
import { slipway } from '../support/cli.ts';
import { localProject } from '../support/local-project.ts';
import { inPython, pythonHas } from '../support/python.ts';

// Each of these has the text in every field that takes any.

const failureWith = (text) => {
  const fields = ['message', 'mend', 'command', 'stdout', 'stderr'].map((name) => [name, text]);
  return { ...Object.fromEntries(fields), log: { title: text, text } };
};

function effectsWith(text) {
  const change = { from: text, to: text };
  const attributes = { mode: change, owner: change, group: change, target: change };
  return [
    { kind: 'file', action: 'change', type: 'file', path: text, ...attributes, content: 'text', diff: `+${text}` },
    { kind: 'download', url: text, version: text, digest: text },
    { kind: 'command', summary: `run\n${text}`, reason: text },
  ].map((effect) => ({ ...effect, host: text, hosts: [text] }));
}

function endWith(text, fields = {}) {
  const result = { [text]: text, stdout: text, stderr: text, msg: text, rc: text };
  const outcome = { status: 'failed', result, failure: failureWith(text), effects: effectsWith(text) };
  const subject = { play: { ...play(), name: text }, task: { ...task(text), origin: { file: text } } };
  return ended(text, { ...subject, ...outcome, delegate: `${text}2`, ...fields });
}

function eventsWith(text) {
  const subject = { play: endWith(text).play, task: endWith(text).task, host: text };
  const items = [
    { label: text, status: 'ok', result: {}, shown: { msg: text } },
    { label: text, status: 'ok', result: {}, shown: { [text]: [text] } },
    { label: text, status: 'unknown', result: {}, waitsFor: text },
  ];
  const tally = { ok: 1, changed: 0, unreachable: 0, failed: 1, skipped: 0, rescued: 0, ignored: 0 };
  return [
    { type: 'run-start', plays: [subject.play] },
    { type: 'play-start', play: subject.play, hosts: [text], steps: 1 },
    { type: 'task-start', ...subject },
    { type: 'task-retry', ...subject, retriesLeft: 1 },
    { type: 'task-progress', ...subject, message: text },
    { type: 'download', url: text, state: 'running', received: 1 },
    { type: 'warning', message: text, origin: { file: text } },
    endWith(text, { items }),
    { type: 'play-end', play: subject.play },
    { type: 'run-end', recap: new Map([[text, tally]]), milliseconds: 1 },
  ];
}

function planWith(text) {
  const hosts = [text];
  const doubts = { unknown: [{ waitsFor: text, hosts }], notifiedBy: [text] };
  const tasks = [{ play: text, name: text, changed: hosts, changes: effectsWith(text), ...doubts }];
  const failures = [{ task: text, file: text, hosts, ...failureWith(text) }];
  return { status: 'failed', hosts, tasks, failures, warnings: [text], totals: totalsOf(tasks) };
}

function junitWith(text) {
  const junit = new JunitReport();
  junit.hear(endWith(text));
  return junit.xml(text);
}

const look = { paint: palette(false), verbosity: 1, showDiff: true };
const viewed = (traits) => async (text) => {
  const said = await Promise.all(
    [0, 3].map((verbosity) => report(eventsWith(text), { ...look, verbosity, slowest: 1 }, traits)),
  );
  return said.flatMap(Object.values);
};
const CONTROLS = /(?![\n\t])[\p{Cc}\u2028\u202e]/u;
// biome-ignore lint/suspicious/noControlCharactersInRegex: the live view's own moves of the cursor
const REDRAWING = /\r?\x1b\[(?:\?7[lh]|K|J|\d+A)\r?/g;

test.each([
  ['plain output', viewed({})],
  ['the live view', async (text) => (await viewed(terminal)(text)).map((each) => each.replace(REDRAWING, ''))],
  ['events', (text) => eventsWith(text).map(eventLine)],
  ['JUnit', junitWith],
  ['a plan', (text) => [0, 1].map((verbosity) => planText(planWith(text), { ...look, verbosity }))],
  ["a plan's JSON", (text) => planJson(planWith(text))],
  ["a plan's Markdown", (text) => planMarkdown(planWith(text), 1)],
  [
    'what differs from a saved plan',
    (text) =>
      differenceLines(
        effectsWith(text).map((step) => ({ task: text, only: 'fresh', hosts: [text], step })),
        true,
      ),
  ],
  ['an error', (text) => formatError(new InputError(text, { origin: { file: text }, mend: text }), { color: false })],
  [
    'exec',
    (text) =>
      ['command', 'stat'].flatMap((module) =>
        [true, false].flatMap((oneLine) => execLines(endWith(text, { task: { module } }), { ...look, oneLine })),
      ),
  ],
  [
    'a listing',
    (text) =>
      listingLines(
        [{ name: text, tags: [text], patterns: [text], hosts: [text], tasks: [{ name: text, tags: [text] }] }],
        { listHosts: true, listTasks: true, listTags: true },
      ),
  ],
  [
    'verify',
    (text) => {
      const hosts = [text];
      const findings = [
        {
          hosts,
          path: text,
          differences: [{ what: 'owner', expected: text, found: text }],
          obstacle: text,
          mend: text,
        },
      ];
      const rest = {
        restarted: [{ hosts, unit: text }],
        failures: [{ hosts, ...failureWith(text) }],
        withoutReceipts: hosts,
      };
      return verdictLines({ status: 'damaged', hosts, files: 1, findings, ...rest }, look.paint);
    },
  ],
])('%s passes on no control character', (_, show) =>
  holdsFor(unruly, 15, async (text) => {
    const shown = [await show(`mark${text}\x1b[2J`)].flat().join('\n');
    expect(shown).toContain('mark');
    expect(shown).not.toMatch(CONTROLS);
  }),
);

describe("the program passes on no control character of a host's", () => {
  const BAD = 'mark\x1b[2J\x1b]0;title\x07\x9b\u202e';
  const TASKS = `
    - { copy: { dest: said, content: new } }
    - { command: cat kept, register: out, check_mode: false }
    - { name: "{{ out.stdout }}", find: { paths: ["{{ out.stdout }}"] } }
    - { shell: "cat kept; cat kept >&2; false", check_mode: false }`;

  test.each([
    ['run play.yml --diff -v'],
    ['plan play.yml'],
    ['exec all -a "cat kept"'],
    ['inventory --list'],
    ['inventory --graph --vars'],
  ])('in %s', async (line) => {
    const { cwd } = localProject(TASKS, { said: BAD, kept: BAD, 'group_vars/all.json': JSON.stringify({ note: BAD }) });
    const { stdout, stderr } = await slipway(splitWords(line), { cwd });
    expect(stdout).toContain('mark');
    expect(stdout + stderr).not.toMatch(CONTROLS);
  });
});

test.runIf(pythonHas('xml.dom.minidom'))('an XML parser reads any name and message back from JUnit', () => {
  const texts = fc.sample(unruly, { seed: 1, numRuns: 200 });
  const fields = `(lambda all: [[each.tagName for each in all], all[2].getAttribute("name"), all[3].getAttribute("message")])`;
  const parsed = inPython(
    'xml.dom.minidom',
    `${fields}(xml.dom.minidom.parseString(text).getElementsByTagName("*"))`,
    texts.map(junitWith),
  );
  const tags = ['testsuites', 'testsuite', 'testcase', 'failure', 'testsuite', 'testcase', 'error'];
  expect(parsed).toEqual(texts.map((text) => [tags, safeLine(text), safeLine(text)]));
});

/** The kinds of a document's parts, but for plain text, and that text. */
function parseMarkdown(markdown) {
  const [kinds, walker] = [[], new Parser().parse(markdown).walker()];
  let text = '';
  for (let step = walker.next(); step; step = walker.next()) {
    if (step.node.type === 'text') text += step.node.literal;
    else if (step.entering) kinds.push(step.node.type);
  }
  return { kinds, text };
}

test("no text changes the structure of a plan's Markdown", () => {
  const { kinds } = parseMarkdown(planMarkdown(planWith('plain'), 1));
  const markup = fc.constantFrom(
    '![a](b)',
    '</details>',
    '\n# a',
    '\n\n    a',
    '**',
    '_',
    '~~~',
    '<!--',
    '&amp;',
    '1. ',
  );
  const texts = fc.array(fc.oneof(unruly, markup), { minLength: 1, maxLength: 3 }).map((parts) => parts.join(''));
  return holdsFor(
    texts.filter((text) => text.trim() !== ''),
    300,
    (text) => {
      const parsed = parseMarkdown(planMarkdown(planWith(text), 1));
      expect(parsed.kinds).toEqual(kinds);
      expect(parsed.text).toContain(safeLine(text).trim());
    },
  );
});
