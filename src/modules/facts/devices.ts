import type { Facts, Snapshot } from './snapshot.ts';

const ROOT = '/sys/block';
const UNITS = ['Bytes', 'KB', 'MB', 'GB', 'TB', 'PB'];
/** The kernel counts in these, whatever the device's own sectors are. */
const SECTOR_BYTES = 512;

export const DEVICE_FILES = [
  'size',
  'removable',
  'queue/rotational',
  'queue/logical_block_size',
  'device/model',
  'device/vendor',
  '*/start',
  '*/size',
].map((name) => `${ROOT}/*/${name}`);

export function deviceFacts(snapshot: Snapshot): Facts {
  const paths = [...snapshot.files.keys()].filter((path) => path.startsWith(`${ROOT}/`));
  const foldersWith = (file: string, parent: string) =>
    paths.flatMap((path) => {
      const [name = '', rest] = path.slice(parent.length + 1).split('/');
      return path.startsWith(`${parent}/`) && rest === file ? [name] : [];
    });
  const describe = (folder: string) => {
    const read = (name: string) => snapshot.file(`${folder}/${name}`);
    const partition = (name: string) => ({ start: read(`${name}/start`), ...sizeOf(read(`${name}/size`)) });
    return {
      ...sizeOf(read('size')),
      sectorsize: read('queue/logical_block_size'),
      removable: read('removable'),
      rotational: read('queue/rotational'),
      model: read('device/model') || null,
      vendor: read('device/vendor') || null,
      partitions: Object.fromEntries(foldersWith('start', folder).map((name) => [name, partition(name)])),
    };
  };
  return { devices: Object.fromEntries(foldersWith('size', ROOT).map((name) => [name, describe(`${ROOT}/${name}`)])) };
}

function sizeOf(sectors: string) {
  const bytes = Number(sectors) * SECTOR_BYTES;
  const power = Math.max(
    0,
    UNITS.findLastIndex((_, index) => bytes >= 1024 ** index),
  );
  return { sectors, size: `${(bytes / 1024 ** power).toFixed(2)} ${UNITS[power]}` };
}
