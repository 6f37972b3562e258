import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';

// A tree maps paths to what is there. A file is its bytes, one character for each; 'a/' is a directory.
export const mode = (bits, content = '') => ({ bits: bits.toString(8), content });
export const link = (target) => ({ target });
export const utf8 = (text) => Buffer.from(text).toString('latin1');

export function plant(root, tree) {
  for (const [name, entry] of Object.entries(tree)) {
    const path = join(root, name);
    mkdirSync(name.endsWith('/') ? path : dirname(path), { recursive: true });
    if (entry.target) symlinkSync(entry.target.replace('@', root), path);
    else if (!name.endsWith('/')) writeFileSync(path, entry.content ?? entry, 'latin1');
    if (entry.bits) chmodSync(path, entry.bits);
  }
}

/** What is under `root`, without the plain directories that their files imply. Backups go by 'NAME~'. */
export function survey(root, folder = '') {
  const tree = {};
  for (const child of readdirSync(join(root, folder))) {
    const name = folder + child;
    const path = join(root, name);
    const info = lstatSync(path);
    const bits = info.mode & 0o7777;
    if (info.isSymbolicLink()) tree[name] = link(readlinkSync(path).replace(root, '@'));
    else if (info.isFile()) {
      const content = readFileSync(path, 'latin1');
      tree[name.replace(/\.\d+\.\d{4}-\d\d-\d\d@\d\d:\d\d:\d\d~$/, '~')] =
        bits === 0o644 ? content : mode(bits, content);
    } else {
      const inside = survey(root, `${name}/`);
      if (bits !== 0o755) tree[`${name}/`] = mode(bits);
      else if (Object.keys(inside).length === 0) tree[`${name}/`] = '';
      Object.assign(tree, inside);
    }
  }
  return tree;
}
