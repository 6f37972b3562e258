import { type Facts, rows, type Snapshot } from './snapshot.ts';

/** The file systems that are on a device or a server. */
export function mountFacts(snapshot: Snapshot): Facts {
  const sizes = new Map(rows(snapshot.section('sizes')).map((row) => [row[5], sizeFacts(row.map(Number))]));
  const mounts = rows(snapshot.file('/proc/mounts'))
    .filter(([device = '', , type]) => /^\/|:\//.test(device) && type !== 'none')
    .map(([device, mount = '', fstype, options]) => ({
      mount: decoded(mount),
      device,
      fstype,
      options,
      ...sizes.get(mount),
    }));
  return { mounts };
}

const decoded = (path: string) =>
  path.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)));

function sizeFacts([blockSize = 0, blocks = 0, freeBlocks = 0, inodes = 0, freeInodes = 0]: number[]): Facts {
  return {
    size_total: blockSize * blocks,
    size_available: blockSize * freeBlocks,
    block_size: blockSize,
    block_total: blocks,
    block_available: freeBlocks,
    block_used: blocks - freeBlocks,
    inode_total: inodes,
    inode_available: freeInodes,
    inode_used: inodes - freeInodes,
  };
}
