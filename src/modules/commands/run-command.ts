import { posix } from 'node:path';
import { quote, sh } from '../../base/shell-words.ts';
import type { Host } from '../../host/host.ts';
import { ModuleError, type ParametersOf, type Result } from '../module.ts';
import { flag, path, text } from '../types.ts';
import { kubeletLogAfter } from './kubelet-log.ts';
import { outputFields } from './output-fields.ts';
import { checkStarted, startScript } from './start.ts';

export const commandParameters = () => ({
  chdir: path().optional().describe('The directory to run in.'),
  creates: path().optional().describe('Do not run if this path, or a match of this glob, exists.'),
  removes: path().optional().describe('Run only if this path, or a match of this glob, exists.'),
  stdin: text().optional().describe('Text for its standard input.'),
  stdin_add_newline: flag().default(true).describe('End `stdin` with a newline.'),
  strip_empty_ends: flag().default(true).describe('Drop the newlines at the end of its output.'),
  warn: flag().optional().describe('Accepted from older playbooks: there are no warnings to turn off.'),
});

export interface Invoked {
  /** What the result's `cmd` is. */
  readonly cmd: string | string[];
  /** As the user wrote it, if that was one line of words. */
  readonly written?: string;
  readonly program: string | undefined;
  /** The program and its arguments, each quoted for a shell. */
  readonly shellWords: readonly string[];
}

/** What `command` and `shell` share. */
export async function runCommand(
  host: Host,
  { cmd, written, program, shellWords }: Invoked,
  parameters: ParametersOf<typeof commandParameters>,
): Promise<Result> {
  const { chdir, stdin, stdin_add_newline, strip_empty_ends } = parameters;
  const [creates, removes] = [parameters.creates, parameters.removes].map((each) =>
    each && chdir && !posix.isAbsolute(each) ? posix.join(chdir, each) : each,
  );
  if (creates && (await exists(host, creates, chdir))) return notRun(cmd, parameters.creates, 'exists');
  if (removes && !(await exists(host, removes, chdir))) return notRun(cmd, parameters.removes, 'does not exist');

  const summary = typeof cmd === 'string' ? cmd : (written?.trim() ?? sh`${cmd}`);
  const start = new Date();
  const output = await host.run({
    kind: 'command',
    summary,
    script: startScript(shellWords, chdir),
    stdin: stdin === undefined ? undefined : Buffer.from(stdin_add_newline ? `${stdin}\n` : stdin),
    creates,
    removes,
  });
  checkStarted(output, { cmd: summary, program, directory: chdir });
  const result = {
    changed: true,
    cmd,
    ...outputFields(output, { strip: strip_empty_ends }),
    ...timing(start, new Date()),
  };
  if (output.code === 0) return { ...result, msg: '' };
  throw new ModuleError('non-zero return code', { result, log: await kubeletLogAfter(summary, host) });
}

/** @param directory The start of the pattern, if it does start so, that is plain text. */
export async function exists(host: Host, pattern: string, directory = ''): Promise<boolean> {
  if (await host.stat(pattern)) return true;
  const plain = pattern.startsWith(directory) ? directory : '';
  const parts = pattern.slice(plain.length).split(/([*?]|\[[\w!.-]+\])/);
  if (parts.length === 1) return false;
  const glob = [quote(plain), ...parts.map((part, index) => (index % 2 ? part : quote(part)))];
  return host.look({ script: `set -- ${glob.join('')}; [ -e "$1" ] || [ -L "$1" ]`, parse: ({ code }) => code === 0 });
}

function notRun(cmd: Invoked['cmd'], guard: string | undefined, state: string): Result {
  const fields = outputFields({ code: 0, stdout: `skipped, since ${guard} ${state}`, stderr: '' });
  return { cmd, ...fields, msg: `Did not run command since '${guard}' ${state}`, start: null, end: null, delta: null };
}

function timing(start: Date, end: Date) {
  const stamp = (time: Date) => `${time.toISOString().slice(0, -1).replace('T', ' ')}000`;
  const delta = stamp(new Date(end.getTime() - start.getTime()))
    .slice(11)
    .replace(/^0/, '');
  return { start: stamp(start), end: stamp(end), delta };
}
