import { InputError } from '../../../base/errors.ts';
import { sh } from '../../../base/shell-words.ts';
import type { Probe } from '../../../host/probe.ts';
import { cleaningUp, stagingPath } from '../../../host/real/script.ts';

const FILTERS = {
  gz: { pack: 'gzip', unpack: 'gzip -d' },
  bz2: { pack: 'bzip2', unpack: 'bzip2 -d' },
  xz: { pack: 'xz', unpack: 'xz -d' },
  tar: { pack: 'cat', unpack: 'cat' },
  zip: { pack: 'cat', unpack: 'cat' },
};

export type Format = keyof typeof FILTERS;

/** A script that prints an archive's bytes before compression: the same bytes each time for the same files. */
export interface Stream {
  readonly script: string;
  readonly stdin?: Buffer;
}

// Unless told not to, GNU tar reads options and escapes in a list of names. Some builds of BusyBox read no list.
const TAR = `set -- -T -
  case $(tar --version 2>&1) in
    *GNU*) set -- --verbatim-files-from --format=gnu "$@" ;;
    *busybox*) tar --help 2>&1 | grep -q -e '-T FILE' || { set -f; IFS='\n'; set -- -- $(cat); } ;;
  esac
  tar -cf - --no-recursion "$@"`;
const ZIP = 'zip -q -X -nw -MM - -@';

export function archiveStream(format: Format, root: string, names: readonly string[]): Stream {
  const unfit = names.find((name) => name.includes('\n'));
  if (unfit) throw new InputError(`Cannot archive ${JSON.stringify(unfit)}: its name has a line break in it`);
  const script = `${sh`CDPATH= cd -- ${root || '.'} || exit`}\n${format === 'zip' ? ZIP : TAR}`;
  return { script, stdin: Buffer.from(names.map((name) => `${name}\n`).join('')) };
}

export function fileStream(path: string): Stream {
  return { script: sh`cat <${path}` };
}

export function unpackedStream(format: Format, path: string): Stream {
  return { script: `${FILTERS[format].unpack} ${sh`<${path}`}` };
}

/** The sha256 of a stream; undefined if it breaks off. */
export function digestOf({ script, stdin }: Stream): Probe<string | undefined> {
  return {
    script: `{ { ( ${script} ) || echo failed >&3; } | sha256sum; } 3>&1`,
    stdin,
    slow: true,
    parse: ({ stdout }) => /^[\da-f]{64}/.exec(stdout)?.[0],
  };
}

/** Replaces `dest` in one step, once the whole archive is written. Until then only its user can read it. */
export function packScript(stream: Stream, format: Format, dest: string, finish: (file: string) => string[]): string {
  const staging = stagingPath(dest);
  const pack = `{ ( ${stream.script} ) || echo failed >&3; } | ${FILTERS[format].pack} ${sh`>${staging}`}`;
  const steps = ['umask 077', `fault=$( { ${pack}; } 3>&1 )`, '[ -z "$fault" ]', ...finish(staging)];
  return cleaningUp(staging, [...steps, sh`mv -f -- ${staging} ${dest}`])
    .map((step) => `${step} || exit`)
    .join('\n');
}
