import { expect, test } from 'vitest';
import { JunitReport } from '../../../src/report/records/junit.ts';
import { ended, task } from '../support.ts';

test('only failures that stop a host count, and any text is valid XML', () => {
  const report = new JunitReport();
  const failure = { message: '<a> & "b" ]]> \0 \ud800 \uffff 🚢' };
  report.hear(ended('a', { status: 'failed', failure, task: task('x"\ny') }));
  report.hear(ended('b', { status: 'failed', failure, recovery: 'ignored' }));
  report.hear(ended('c', { status: 'unreachable', failure }));
  report.hear(ended('d', { status: 'skipped' }));
  const xml = report.xml();
  expect(xml).toContain('<testsuite name="play 0" tests="4" failures="1" errors="1" skipped="1" time="0.004">');
  expect(xml).toContain(
    'name="x&quot; y" time="0.001"><failure message="&lt;a&gt; &amp; &quot;b&quot; ]]&gt; \\u0000 \ufffd \ufffd 🚢">',
  );
});
