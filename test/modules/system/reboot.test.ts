import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CommandError } from '../../../src/host/errors.ts';
import { reboot } from '../../../src/modules/system/reboot.ts';
import { waitForConnection } from '../../../src/modules/system/wait-for-connection.ts';
import { UnreachableError } from '../../../src/transport/transport.ts';
import { runModule } from '../../support/module.ts';
import { play } from '../../support/play.ts';

const DOWN = new UnreachableError('The link was lost');
const SILENT = Symbol('silent');
const ended = (code) => new CommandError('Cannot reboot', { code, stdout: '', stderr: 'refused' });

/** A host that runs nothing. Each look gets the next answer, and the last one stays. */
function scripted(answers, actionFault) {
  const sent = [];
  const left = [...answers];
  const host = {
    async look(probe) {
      const answer = left.length > 1 ? left.shift() : left[0];
      if (answer instanceof Error) throw answer;
      return answer === SILENT ? new Promise(() => {}) : probe.parse({ code: 0, stdout: answer, stderr: '' });
    },
    async perform({ script }) {
      sent.push(script);
      if (actionFault) throw actionFault;
    },
  };
  return { sent, left, context: { host, wait: async () => {} } };
}

test.each([
  ['answers', undefined],
  ['loses the link', DOWN],
  ['is killed', ended(143)],
])('a reboot whose command %s is sent once, and ends with a new boot id', async (_, fault) => {
  const { sent, left, context } = scripted(['old', 'old', DOWN, '', 'new', DOWN, 'root'], fault);
  const result = await runModule(reboot, { msg: 'Back soon', pre_reboot_delay: 130 }, context);
  expect(result).toMatchObject({ changed: true, rebooted: true, failed: false });
  expect(sent).toEqual([expect.stringContaining("shutdown -r +2 'Back soon'")]);
  expect(left).toEqual(['root']);
});

test.each([
  [['old'], ended(1), 'Cannot reboot: refused'],
  [['old'], undefined, 'It has not gone down'],
  [['old', DOWN], undefined, 'The link was lost'],
])('a reboot fails: %#', async (answers, fault, message) => {
  const result = await runModule(reboot, { reboot_timeout: 0 }, scripted(answers, fault).context);
  expect(result).toMatchObject({ failed: true, msg: expect.stringContaining(message) });
});

test('the controller is never rebooted over a local connection', async () => {
  const { dir, failures } = await play(`
- hosts: all
  tasks:
    - reboot: { reboot_command: "touch {{ dir }}/sent", reboot_timeout: 0 }`);
  expect(JSON.stringify(failures)).toContain('Over a local connection');
  expect(existsSync(`${dir}/sent`)).toBe(false);
});

test.each([
  [[DOWN, SILENT, ''], { connect_timeout: 0 }, false],
  [[DOWN], { timeout: 0 }, true],
])('wait_for_connection: %#', async (answers, args, failed) => {
  expect(await runModule(waitForConnection, args, scripted(answers).context)).toMatchObject({ changed: false, failed });
});
