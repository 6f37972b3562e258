import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { sh } from '../../base/shell-words.ts';
import type { Checksum, Source } from '../change.ts';
import { downloadStep } from '../download.ts';
import { sha256Of } from '../source.ts';
import type { Script } from './script.ts';

const MOST_INLINE_BYTES = 64 * 1024;
const STREAM_CHUNK_BYTES = 1024 * 1024;

/** Steps that put a source's bytes into a new file, and fail unless all of them arrived. */
export function receive(source: Source, file: string): Omit<Script, 'job'> {
  if (source.kind === 'download') {
    const checks = source.checksum ? [digestStep(file, source.checksum)] : [];
    return { steps: [downloadStep(source, file), ...checks], slow: true };
  }
  if (source.kind === 'bytes' && fitsInScript(source.bytes)) {
    return { steps: [sh`printf %s ${source.bytes.toString()} >${file}`] };
  }
  // A link that is cut looks like the end of the file to `cat`.
  const check = digestStep(file, { algorithm: 'sha256', digest: sha256Of(source) });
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

function digestStep(file: string, { algorithm, digest }: Checksum): string {
  const complain = sh`echo "the ${algorithm} is \${sum%% *}, not" ${digest} >&2; exit 1`;
  return `${sh`sum=$(${algorithm}sum <${file}) && [ "\${sum%% *}" = ${digest} ]`} || { ${complain}; }`;
}
