import { expect, test } from 'vitest';
import { failureDetails } from '../../src/report/failure.ts';
import { palette } from '../../src/report/palette.ts';

const details = (failure: object, verbosity = 0) =>
  failureDetails({ message: '', ...failure }, { paint: palette(false), verbosity });

test('shows the command, what it printed and the log', () => {
  const log = { title: 'The kubelet', text: 'swap is on\n' };
  expect(details({ command: 'kubeadm init', exitCode: 1, stdout: '\n', stderr: 'a\r\n\x1b[31mb\n', log })).toEqual([
    'command kubeadm init',
    'exit    1',
    'stderr  a',
    '        b',
    'log     The kubelet',
    '        swap is on',
  ]);
});

test('cuts long output to its end, and says so, unless -v', () => {
  const stderr = Array.from({ length: 100 }, (_, index) => index + 1).join('\n');
  expect(details({ stderr }).slice(0, 2)).toEqual(['stderr  (the last 20 of 100 lines; -v shows all)', '        81']);
  expect(details({ stderr }, 1)).toHaveLength(100);
});
