import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { SlipwayError } from '../../base/errors.ts';
import { sh } from '../../base/shell-words.ts';
import type { Checksum, Source, StreamSource } from '../change.ts';
import { checkedChunks } from '../controller-file.ts';
import { downloadStep } from '../download.ts';
import { hashCommand } from '../hashing.ts';
import type { Script } from './script.ts';

const MOST_INLINE_BYTES = 64 * 1024;

/** Steps that put a source's bytes into a new file, and fail unless all of them arrived. */
export function receive(source: Source, file: string): Omit<Script, 'job'> {
  if (source.kind === 'download') {
    const checks = source.checksum ? [digestStep(file, source.checksum)] : [];
    return { steps: [downloadStep(source, file), ...checks], slow: true };
  }
  if (source.kind === 'bytes' && fitsInScript(source.bytes)) {
    return { steps: [sh`printf %s ${source.bytes.toString()} >${file}`] };
  }
  switch (source.kind) {
    case 'bytes':
      return { steps: inputSteps(file, source.bytes.length), stdin: source.bytes };
    case 'local':
      return { steps: inputSteps(file, source.size), stdin: checkedChunks(source) };
    case 'stream':
      return { steps: inputSteps(file, source.size), stdin: checkedStream(source) };
    case 'remote': {
      const check = digestStep(file, { algorithm: 'sha256', digest: source.sha256 });
      return { steps: [sh`cat <${source.path} >${file}`, check], slow: true };
    }
  }
}

/** SSH lets no byte be altered, but a link that is cut looks like the end of the file to `cat`. */
function inputSteps(file: string, size: number): string[] {
  const complain = `echo "$size of ${size} bytes arrived" >&2; exit 1`;
  return [sh`cat >${file}`, `${sh`size=$(stat -c %s -- ${file})`} && [ "$size" = ${size} ] || { ${complain}; }`];
}

/** The last chunk comes only if all have the digest. */
async function* checkedStream({ chunks, sha256 }: StreamSource): AsyncGenerator<Buffer, void> {
  const hash = createHash('sha256');
  let held: Buffer | undefined;
  for await (const chunk of chunks()) {
    if (held) yield held;
    hash.update(chunk);
    held = chunk;
  }
  if (hash.digest('hex') !== sha256)
    throw new SlipwayError('A file changed while it was being sent', { mend: 'Run again when nothing writes to it.' });
  if (held) yield held;
}

/** The shell's own printf writes these: no program starts, and no process list shows the text. */
function fitsInScript(bytes: Buffer): boolean {
  return bytes.length <= MOST_INLINE_BYTES && !bytes.includes(0) && isUtf8(bytes);
}

function digestStep(file: string, { algorithm, digest }: Checksum): string {
  const complain = sh`echo "the ${algorithm} is \${sum%% *}, not" ${digest} >&2; exit 1`;
  return `sum=$(${hashCommand(algorithm, sh`<${file}`)}) && ${sh`[ "\${sum%% *}" = ${digest} ]`} || { ${complain}; }`;
}
