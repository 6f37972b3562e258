import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { lab } from './lab.ts';

export const NEXT_RUNTIME = { containerd_version: '1.6.21', runc_version: '1.1.6' };

const digestOf = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** By rename, since another test may be fetching the same. */
function publish(folder: string, name: string, sums: string, bytes: Buffer) {
  mkdirSync(folder, { recursive: true });
  for (const [file, content] of Object.entries({ [name]: bytes, [sums]: `${digestOf(bytes)}  ${name}\n` })) {
    writeFileSync(join(folder, `.${process.pid}`), content);
    renameSync(join(folder, `.${process.pid}`), join(folder, file));
  }
}

/** Serves the lab's containerd and runc under the next patch numbers, and gives runc's digest: it has one byte more. */
export function publishNextRuntime() {
  const releases = (project) => join(lab.paths.mirror, 'github.com', project, 'releases/download');
  const [containerd, runc] = ['containerd/containerd', 'opencontainers/runc'].map(releases);
  const tar = gunzipSync(readFileSync(join(containerd, 'v1.6.20/containerd-1.6.20-linux-amd64.tar.gz')));
  for (let at = tar.indexOf('1.6.20~'); at >= 0; at = tar.indexOf('1.6.20~', at)) tar.write('1.6.21', at);
  const archive = 'containerd-1.6.21-linux-amd64.tar.gz';
  publish(join(containerd, 'v1.6.21'), archive, `${archive}.sha256sum`, gzipSync(tar, { level: 1 }));
  const program = Buffer.concat([readFileSync(join(runc, 'v1.1.5/runc.amd64')), Buffer.from('\n')]);
  publish(join(runc, 'v1.1.6'), 'runc.amd64', 'runc.sha256sum', program);
  return digestOf(program);
}
