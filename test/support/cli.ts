import { execFile } from 'node:child_process';
import { packagePath } from '../../src/base/paths.ts';

/**
 * Runs the built program as a user would, away from this machine's own settings.
 * @param under The words of a program that starts it.
 */
export function slipway(args: string[], { cwd, env = {}, under = [] }) {
  const options = { cwd, env: { PATH: process.env.PATH, HOME: cwd, ...env }, maxBuffer: 2 ** 26 };
  const { promise, resolve } = deferred();
  const [program, ...words] = [...under, process.execPath, packagePath('bin/slipway.js'), ...args];
  const child = execFile(program, words, options, (_, stdout, stderr) =>
    resolve({ code: child.exitCode, stdout, stderr }),
  );
  child.stdin.end();
  return Object.assign(promise, { child });
}

function deferred() {
  let resolve = (_value) => {};
  const promise = new Promise((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}
