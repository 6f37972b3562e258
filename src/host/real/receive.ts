import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { sh } from '../../base/shell-words.ts';
import type { Source } from '../change.ts';
import { sha256Of } from '../source.ts';
import type { Script } from './script.ts';

const MOST_INLINE_BYTES = 64 * 1024;
const STREAM_CHUNK_BYTES = 1024 * 1024;

/** Steps that put a source's bytes into a new file, and fail unless all of them arrived. */
export function receive(source: Source, file: string): Omit<Script, 'job'> {
  if (source.kind === 'bytes' && fitsInScript(source.bytes)) {
    return { steps: [sh`printf %s ${source.bytes.toString()} >${file}`] };
  }
  // A link that is cut looks like the end of the file to `cat`.
  const check = digestStep(file, sha256Of(source));
  switch (source.kind) {
    case 'bytes':
      return { steps: [sh`cat >${file}`, check], stdin: source.bytes };
    case 'local':
      return {
        steps: [sh`cat >${file}`, check],
        stdin: createReadStream(source.file, { highWaterMark: STREAM_CHUNK_BYTES }),
      };
    case 'remote':
      return { steps: [sh`cat <${source.path} >${file}`, check], slow: true };
  }
}

/** The shell's own printf writes these: no program starts, and no process list shows the text. */
function fitsInScript(bytes: Buffer): boolean {
  return bytes.length <= MOST_INLINE_BYTES && !bytes.includes(0) && isUtf8(bytes);
}

function digestStep(file: string, sha256: string): string {
  const complain = sh`echo "the sha256 is \${sum%% *}, not" ${sha256} >&2; exit 1`;
  return `${sh`sum=$(sha256sum <${file}) && [ "\${sum%% *}" = ${sha256} ]`} || { ${complain}; }`;
}
