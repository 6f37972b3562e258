import { readFile, stat } from 'node:fs/promises';
import { basename, posix } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { quote, sh, splitWords } from '../../base/shell-words.ts';
import { findLocalFile, plainSource } from '../../content/local-file.ts';
import { inScratchDirectory } from '../../host/scratch-directory.ts';
import { defineModule } from '../module.ts';
import { flag, path, text } from '../types.ts';
import { rawResult } from './raw-result.ts';
import { exists } from './run-command.ts';

const FIRST_WORD = /^\s*((?:[^\s'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+)(.*)$/s;

export const script = defineModule({
  name: 'script',
  summary: 'Runs a script from the controller on the host, and leaves no copy there.',
  freeForm: 'cmd',
  parameters: () => ({
    cmd: text().describe('The script, looked for in `files`, and its arguments as a shell reads them.'),
    chdir: path().optional().describe('The directory to run in.'),
    creates: path().optional().describe('Do not run if this path, or a match of this glob, exists.'),
    removes: path().optional().describe('Run only if this path, or a match of this glob, exists.'),
    executable: text().optional().describe('The program that reads the script, in place of its `#!` line.'),
    decrypt: flag().default(true).describe('Set it to false to send a file that a vault encrypts as it is.'),
  }),

  async run({ cmd, chdir, executable, decrypt, ...guards }, { host, scope }) {
    const [creates, removes] = [guards.creates, guards.removes].map((each) =>
      each && chdir && !posix.isAbsolute(each) ? posix.join(chdir, each) : each,
    );
    if (creates && (await exists(host, creates, chdir)))
      return { skipped: true, msg: `${guards.creates} exists, matching creates option` };
    if (removes && !(await exists(host, removes, chdir)))
      return { skipped: true, msg: `${guards.removes} does not exist, matching removes option` };

    const [, word = '', args = ''] = FIRST_WORD.exec(cmd) ?? [];
    const [name] = splitWords(word);
    if (!name) throw new InputError('The script module needs the name of a script');
    const file = findLocalFile(name, 'files', scope);
    if (!(await stat(file)).isFile()) throw new InputError(`Cannot run ${file}: it is not a file`);
    const plain = decrypt ? await plainSource(file, scope.vault) : undefined;
    const stdin = plain?.kind === 'bytes' ? plain.bytes : await readFile(file);
    const script = inScratchDirectory(`file=$scratch/${quote(basename(file))}
      cat >"$file" && chmod u+x "$file" || exit
      [ $(wc -c <"$file") = ${stdin.length} ] || exit
      ${chdir ? sh`CDPATH= cd -- ${chdir} || exit` : ''}
      ${startWords(stdin, executable)}
      /bin/sh -c ${quote(`"$@"${args}`)} sh "$@"`);
    return rawResult(await host.run({ kind: 'command', summary: cmd.trim(), script, stdin, creates, removes }));
  },
});

/** On a file system that is mounted noexec, the script's interpreter can still read it. */
function startWords(content: Buffer, executable: string | undefined): string {
  if (executable) return `set -- ${executable} "$file"`;
  const [, interpreter = '/bin/sh', option] =
    /^#![ \t]*(\S+)[ \t]*(.*\S)?/.exec(content.toString('utf8', 0, 256)) ?? [];
  return sh`if [ -x "$file" ]; then set -- "$file"; else set -- ${interpreter} ${option ? [option] : []} "$file"; fi`;
}
