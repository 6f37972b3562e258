import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { git } from '../../../src/modules/files/git/git.ts';
import { httpServer } from '../../support/http-server.ts';
import { localHost, runModule } from '../../support/module.ts';
import { plan } from '../../support/play.ts';
import { scratch } from '../../support/scratch.ts';

const CONFIG = '[user]\nname = t\nemail = t@example.org\n[protocol "file"]\nallow = always\n';

function repositories() {
  const dir = scratch({ config: CONFIG, 'lib/f': 'lib' });
  const environment = { GIT_CONFIG_GLOBAL: `${dir}/config`, no_proxy: '*' };
  const make = `cd lib && git init -q && git add f && git commit -qm f &&
    git init -q ../app && cd ../app && git submodule -q add ../lib && git commit -qm lib`;
  execSync(make, { cwd: dir, env: { ...process.env, ...environment }, stdio: 'ignore' });
  return { dir, environment };
}

test('checks out submodules once it is asked to', async () => {
  const { dir, environment } = repositories();
  const args = { repo: `${dir}/app`, dest: `${dir}/clone` };
  const states = [];
  for (const recursive of [false, true, true]) {
    const { changed } = await runModule(git, { ...args, recursive }, { host: localHost({ environment }) });
    states.push([changed, existsSync(`${dir}/clone/lib/f`)]);
  }
  expect(states).toEqual([
    [true, false],
    [true, true],
    [false, true],
  ]);
});

test('a plan lists a clone, and makes none', async () => {
  const { dir } = repositories();
  const { lines } = await plan(`- { hosts: all, tasks: [{ name: get, git: { repo: ${dir}/lib, dest: ${dir}/new } }] }`);
  expect(lines).toEqual([`get: git: check out HEAD of file://${dir}/lib in ${dir}/new`]);
  expect(existsSync(`${dir}/new`)).toBe(false);
});

test.each(['me:hunter22', 'hunter22'])('the login %s reaches no message', async (login) => {
  const server = await httpServer({ '/r/info/refs': (_, response) => response.writeHead(401).end() });
  const host = localHost({ environment: { no_proxy: '*' } });
  const result = await runModule(git, { repo: `http://${login}@${server.host}/r`, dest: scratch() }, { host });
  expect(result.msg).toContain(`Cannot reach ${server.url}/r`);
  expect(JSON.stringify(result)).not.toContain('hunter22');
});

test('hands the key and the host key policy to ssh', async () => {
  const dir = scratch({ ssh: 'printf "%s\\n" "$@" >"$0.args"; exit 1' });
  const host = localHost({ environment: { GIT_SSH_COMMAND: `sh ${dir}/ssh`, GIT_SSH_VARIANT: 'ssh' } });
  await runModule(
    git,
    { repo: 'git@git.test:r', dest: `${dir}/r`, key_file: '/my key', accept_hostkey: true },
    { host },
  );
  expect(readFileSync(`${dir}/ssh.args`, 'utf8')).toContain(
    '-i\n/my key\n-o\nIdentitiesOnly=yes\n-o\nStrictHostKeyChecking=no',
  );
});
