import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { isRunning, PATIENTLY, pidIn, text } from '../../host/shell/support.ts';
import { slipway } from '../../support/cli.ts';
import { scratch } from '../../support/scratch.ts';
import { connectTo, homeEnv, outcome, serve } from '../ssh/support.ts';

const OPENSSH = { sshExecutable: 'ssh' };

/** Short enough to hold a socket on any system. */
function temporaryFolder() {
  const folder = mkdtempSync('/tmp/slipway-test-');
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

const processesWith = (word: string) =>
  String(execFileSync('ps', ['-A', '-ww', '-o', 'args='], { maxBuffer: 2 ** 26 }))
    .split('\n')
    .filter((line) => line.includes(word));

test('the socket is private, the password is on no command line, and closing leaves nothing', async () => {
  const password = `secret-${Math.random()}`;
  const server = await serve({ password, methods: ['password'] });
  const TMPDIR = temporaryFolder();
  const connection = connectTo(server, { ...OPENSSH, password }, { env: { ...homeEnv(), TMPDIR } });
  expect((await text(connection.shell(), 'echo in')).stdout).toBe('in\n');
  const folder = join(TMPDIR, readdirSync(TMPDIR)[0]);
  expect(statSync(folder).mode & 0o777).toBe(0o700);
  expect(readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile())).toEqual([]);
  expect(processesWith(folder)).not.toEqual([]);
  expect(processesWith(password)).toEqual([]);
  await connection.close();
  await expect.poll(() => [...readdirSync(TMPDIR), ...processesWith(folder)], PATIENTLY).toEqual([]);
});

test('a controller that is killed leaves no ssh, no folder and no command running', async () => {
  const server = await serve();
  const TMPDIR = temporaryFolder();
  const login = `ansible_port=${server.port} ansible_private_key_file=${server.privateKeyFile} ansible_ssh_executable=ssh`;
  const cwd = scratch({ hosts: `127.0.0.1 ${login}` });
  const env = { TMPDIR, ANSIBLE_SSH_ARGS: `-F none -oUserKnownHostsFile=${server.knownHostsFile}` };
  const run = slipway(['exec', 'all', '-i', 'hosts', '-m', 'shell', '-a', 'echo $$ >pid; sleep 60'], { cwd, env });
  const command = await pidIn(join(server.home, 'pid'));
  expect(readdirSync(TMPDIR)).toHaveLength(1);
  run.child.kill('SIGKILL');
  await expect.poll(() => [...readdirSync(TMPDIR), ...processesWith(`${TMPDIR}/`)], PATIENTLY).toEqual([]);
  await expect.poll(() => isRunning(command), PATIENTLY).toBe(false);
});

test("the ssh in a ProxyCommand asks at the terminal, and never gets the host's password", async () => {
  const password = 'of the host';
  const [bastion, server] = await Promise.all([
    serve({ password: 'of the bastion', methods: ['password'] }),
    serve({ password, methods: ['password'] }),
  ]);
  const proxy = `ssh -F none -oPubkeyAuthentication=no -oUserKnownHostsFile=${bastion.knownHostsFile} -p ${bastion.port} -W %h:%p 127.0.0.1`;
  const secret = vi.fn().mockResolvedValue('of the bastion');
  const context = { env: homeEnv(), prompter: { secret, confirm: vi.fn() } };
  expect(await outcome(server, { ...OPENSSH, password, sshArgs: [`-oProxyCommand=${proxy}`] }, context)).toBe('ok');
  expect(secret.mock.calls).toEqual([[expect.stringMatching(/password:$/)]]);
});

test.each([
  [{ sshArgs: ['-oIdentityFil=/a'] }, /^InputError.*'identityfil' is not supported.*IdentityFile/],
  [{ sshArgs: ['-oCiphers=rot13'] }, /^InputError: ssh refuses an option.*rot13/],
  [{ sshArgs: ['-oHostKeyAlgorithms=ecdsa-sha2-nistp521'] }, /no matching host key type/],
  [{ sshExecutable: '/nowhere/ssh' }, /'\/nowhere\/ssh' cannot be run here.*Install OpenSSH's client/],
])('%j is explained, and leaves no folder', async (target, expected) => {
  const TMPDIR = temporaryFolder();
  expect(await outcome(await serve(), target, { env: { ...homeEnv(), TMPDIR } })).toMatch(expected);
  expect(readdirSync(TMPDIR)).toEqual([]);
});
