import { createHash } from 'node:crypto';
import { sh } from '../../../src/base/shell-words.ts';

const MOST_BYTES_SHOWN = 2000;

/** A script that lists all that is under some paths. A file that is too big to hold a node's name gives only a digest. */
export function listingScript(paths: readonly string[]): string {
  return sh`for path in ${paths}; do [ ! -e "$path" ] && [ ! -L "$path" ] ||
    find "$path" -printf '%p\\0%y\\0%m\\0%u:%g\\0%l\\0' \\
      '(' -type f '(' -size -64k -exec base64 -w0 {} ';' -o -exec sha256sum {} ';' ')' -o -true ')' -printf '\\0\\0\\n'
  done`;
}

export function parseListing(listing: string) {
  const entries = listing.split('\0\0\n').slice(0, -1).sort();
  return entries.map((entry) => {
    const [path, type, mode, owner, target, content] = entry.split('\0');
    return { path, type, mode, owner, target: target || undefined, content: type === 'f' ? shown(content) : undefined };
  });
}

function shown(content: string): string {
  if (content.includes(' ')) return `sha256:${content.split(' ')[0]}`;
  const bytes = Buffer.from(content, 'base64');
  const text = bytes.toString();
  const isShown = !/[\0\uFFFD]/.test(text) && (bytes.length <= MOST_BYTES_SHOWN || /node\d|10\.214\./.test(text));
  return isShown ? text : `sha256:${createHash('sha256').update(bytes).digest('hex')}`;
}
