import { quote, sh, splitWords } from '../../base/shell-words.ts';
import type { FileChange, Write } from '../change.ts';
import { receive } from './receive.ts';
import { attributeSteps, cleaningUp, type Script, stagingPath } from './script.ts';
import { unpack } from './unpack.ts';

export function scriptFor(change: FileChange): Script {
  const { path } = change;
  switch (change.kind) {
    case 'write':
      return write(change);
    case 'unpack':
      return unpack(change);
    case 'directory':
      // -p, because a phase that runs beside this one may have made it meanwhile.
      return { job: `make the directory ${path}`, steps: [sh`mkdir -p -- ${path}`, ...attributeSteps(path, change)] };
    case 'link': {
      const staging = stagingPath(path);
      const link = sh`ln ${change.hard ? [] : ['-s']} -- ${change.target} ${staging}`;
      return { job: `link ${path}`, steps: cleaningUp(staging, [link, sh`mv -fT -- ${staging} ${path}`]) };
    }
    case 'attributes':
      return { job: `set the mode or owner of ${path}`, steps: attributeSteps(path, change) };
    case 'times':
      return {
        job: `set the times of ${path}`,
        steps: [...touch(path, '-m', change.mtime), ...touch(path, '-a', change.atime)],
      };
    case 'remove':
      return { job: `remove ${path}`, steps: [sh`rm -rf -- ${path}`] };
  }
}

function write(change: Write): Script {
  const { path, mode, validate } = change;
  const staging = stagingPath(path);
  const { steps, ...input } = receive(change.source, staging);
  return {
    job: `write ${path}`,
    ...input,
    slow: input.slow || validate !== undefined,
    steps: cleaningUp(staging, [
      ...(mode === undefined ? [] : ['umask 077']),
      'set -C',
      ...steps,
      ...attributeSteps(staging, change),
      ...(validate === undefined ? [] : [validation(validate, staging)]),
      change.mayOverwrite ? renameOrOverwrite(staging, change) : sh`mv -fT -- ${staging} ${path}`,
    ]),
  };
}

function renameOrOverwrite(staging: string, change: Write): string {
  const { path } = change;
  const overwrite = [sh`cat <${staging} >|${path}`, ...attributeSteps(path, change), sh`rm -f -- ${staging}`];
  return `${sh`fault=$(LC_ALL=C mv -fT -- ${staging} ${path} 2>&1)`} || case $fault in
    *'esource busy') ${overwrite.join(' && ')} ;;
    *) printf '%s\\n' "$fault" >&2; false ;;
  esac`;
}

function validation(command: string, file: string): string {
  const words = splitWords(command).map((word) => quote(word.replaceAll('%s', () => file)));
  return `${words.join(' ')} >&2 || { ${sh`echo ${`failed to validate with: ${command}`} >&2`}; exit 1; }`;
}

function touch(path: string, which: string, time: number | 'now' | undefined): string[] {
  if (time === undefined) return [];
  return [sh`touch -c ${which} ${time === 'now' ? [] : ['-d', `@${time}`]} -- ${path}`];
}
