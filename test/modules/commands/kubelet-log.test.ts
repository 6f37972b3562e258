import { spawnSync } from 'node:child_process';
import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Host } from '../../../src/host/host.ts';
import { kubeletLog } from '../../../src/modules/commands/kubelet-log.ts';
import { scratch } from '../../support/scratch.ts';

const LOGS = 'kube-system_kube-apiserver-one.example_1df2/kube-apiserver';
const BACK_OFF =
  'E1224 "Error syncing pod, skipping" err="back-off 40s restarting failed container=kube-apiserver pod=kube-apiserver-one.example_kube-system(1df2)"\n';
const logged = (...lines: string[]) => lines.map((line) => `2026-01-02T03:04:05.6Z stderr F ${line}\n`).join('');

async function logOf(journal: string) {
  const folder = scratch({
    journal,
    [`${LOGS}/9.log`]: logged('an earlier try'),
    [`${LOGS}/10.log`]: logged('Error: unknown flag: --typo', '', 'goroutine 1 [running]:', '\tmain.go:1'),
  });
  utimesSync(join(folder, LOGS, '9.log'), 0, 0);
  const look = async ({ script, parse }) => {
    const local = `journalctl() { cat journal; }\n${script.replace('/var/log/pods', '.')}`;
    return parse(spawnSync('sh', ['-c', local], { cwd: folder, encoding: 'utf8' }));
  };
  return (await kubeletLog({ look } as unknown as Host))?.text;
}

test('a component that keeps exiting says why itself, once', async () => {
  expect(await logOf(BACK_OFF.repeat(2))).toBe(
    `${BACK_OFF.repeat(2)}kube-apiserver keeps exiting. Its last log lines:\nError: unknown flag: --typo`,
  );
});

test.each([
  ['is long over', BACK_OFF + 'all is well\n'.repeat(100)],
  ['has left no log', BACK_OFF.replace('1df2', 'ffff')],
])('a crash loop that %s adds nothing', async (_, journal) => {
  expect(await logOf(journal)).toBe(journal.trim().split('\n').slice(-20).join('\n'));
});
