import { fetch } from '../../../src/modules/files/fetch.ts';
import { slurp } from '../../../src/modules/files/slurp.ts';
import { stat } from '../../../src/modules/files/stat.ts';
import { fails, table } from './table.ts';
import { link, mode } from './tree.ts';

const X_SHA1 = '11f6ad8ec52a2984abaafd7c3b516503785c2072';
const X_MD5 = '9dd4e461268c8034f5c8564e155c67a6';

// biome-ignore format: one case for each line
table(stat, [
  ['finds nothing', {}, {}, {}, { stat: { exists: false } }],
  ['finds nothing under a file', { a: '' }, { path: '@/a/b' }, {}, { stat: { exists: false } }],
  ['tells of a file', { a: mode(0o4640, 'x') }, {}, {}, { stat: { exists: true, path: '@/a', mode: '4640', size: 1, nlink: 1, checksum: X_SHA1, uid: process.getuid(), isreg: true, isdir: false, isuid: true, isgid: false, rusr: true, xusr: false, rgrp: true, wgrp: false, roth: false, readable: true, writeable: true, executable: false } }],
  ['takes another checksum', { a: 'x' }, { checksum_algorithm: 'md5' }, {}, { stat: { checksum: X_MD5 } }],
  ['tells of a directory', { 'a/': '' }, {}, {}, { stat: { isdir: true, executable: true } }],
  ['tells of a link', { f: 'x', a: link('f') }, {}, {}, { stat: { islnk: true, lnk_target: 'f', lnk_source: '@/f', executable: false } }],
  ['tells of a dangling link', { a: link('f') }, {}, {}, { stat: { exists: true, lnk_source: '@/f', readable: false } }],
  ['tells of a link to itself', { a: link('a') }, {}, {}, { stat: { islnk: true, lnk_source: '@/a' } }],
  ['follows a link', { f: 'x', a: link('f') }, { follow: true }, {}, { stat: { islnk: false, checksum: X_SHA1 } }],
], { common: { path: '@/a' } });

// biome-ignore format: one case for each line
table(slurp, [
  ['reads any bytes', { a: '\0\xff\n' }, { src: '@/a' }, {}, { content: 'AP8K', encoding: 'base64', source: '@/a' }],
  ['misses the file', {}, { path: '@/a' }, {}, fails('file not found: @/a')],
  ['refuses a directory', { 'a/': '' }, { src: '@/a' }, {}, fails('source is a directory')],
]);

// biome-ignore format: one case for each line
table(fetch, [
  ['saves by host and path', {}, { src: '/dev/null', dest: '@/o' }, { 'o/localhost/dev/null': '' }, { dest: '@/o/localhost/dev/null' }],
  ['saves flat', { a: mode(0o600, 'x') }, { dest: '@/o/b', flat: true }, { 'o/b': 'x' }, { dest: '@/o/b', checksum: X_SHA1, md5sum: X_MD5, remote_checksum: X_SHA1 }],
  ['saves beside the playbook', { a: 'x' }, { dest: 'o/', flat: true }, { 'o/a': 'x' }],
  ['keeps the mode of an older copy', { a: 'x', b: mode(0o600) }, { dest: '@/b', flat: true }, { b: mode(0o600, 'x') }],
  ['will not replace a directory', { a: 'x', 'o/': '' }, { dest: '@/o', flat: true }, {}, fails('directory')],
  ['misses the file', {}, { dest: '@/o' }, {}, fails('does not exist')],
  ['may miss the file', {}, { dest: '@/o', fail_on_missing: false }, {}],
  ['refuses a directory', { 'a/': '' }, { dest: '@/o' }, {}, fails('is a directory')],
  ['stays in its folder', { a: 'x' }, { src: '../a', dest: '@/o' }, {}, fails('outside')],
], { common: { src: '@/a' }, variables: { inventory_hostname: 'localhost', playbook_dir: '@' } });
