import { dirname, join, resolve } from 'node:path';
import { SlipwayError } from '../../../base/errors.ts';
import { expandHome } from '../../../base/paths.ts';
import { sh } from '../../../base/shell-words.ts';
import { ensureDirectory } from '../../../host/ensure.ts';
import { succeeded } from '../../../host/errors.ts';
import type { Host } from '../../../host/host.ts';
import { defineModule, type ModuleContext, ModuleError } from '../../module.ts';
import { list, text } from '../../types.ts';
import { archiveScript, type MemberTest, memberFault } from './script.ts';

/** One place, so that each backup clears away what an interrupted one has left. */
const [FOLDER, NAME] = ['/var/lib', 'slipway-backup.tar.gz'];
const OUTGOING = `${FOLDER}/${NAME}`;
const CHUNK_BYTES = 4 * 1024 * 1024;

export const takeBackup = defineModule({
  name: 'take_backup',
  collection: 'slipway',
  summary: "Saves an etcd snapshot and the cluster's keys in one archive on the controller, and gives its `path`.",
  parameters: () => ({
    hosts: list(text()).describe('The control planes. The first that reaches a healthy etcd member is used.'),
    folder: text().describe('Where it goes, under a name with the time in it.'),
    file: text().optional().describe('Its whole path instead. A file that is there is replaced.'),
  }),

  async run({ hosts, folder, file }, context) {
    const { controller } = context;
    const time = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
    const path = resolve(expandHome(file || join(folder, `backup-${time}.tar.gz`)));
    if ((await controller.stat(path, { follow: true }))?.type === 'directory')
      throw new ModuleError(`backup_file is the folder ${path}`, { mend: 'Name a file, or set backup_dir instead.' });
    const { name, host, test } = await chooseSource(hosts, context);
    await ensureDirectory(controller, dirname(path), { mode: 0o700 });

    const { stdout } = await host.perform({
      kind: 'system',
      summary: `pack an etcd snapshot and the cluster's keys on ${name}`,
      script: `folder=${FOLDER} name=${NAME}\n${archiveScript(test)}\nstat -c %s ${OUTGOING}; sha256sum ${OUTGOING}`,
    });
    const [length, sha256 = ''] = stdout.split(/\s/);
    const size = Number(length);
    try {
      const chunks = () => chunksOf(host, size);
      await controller.apply({ kind: 'write', path, mode: 0o600, source: { kind: 'stream', size, sha256, chunks } });
    } finally {
      await host.apply({ kind: 'remove', path: OUTGOING, bookkeeping: true });
    }
    return { changed: true, path, source: name };
  },
});

/** Without a quorum a member still gives a snapshot, which may be the last way to save the cluster. */
async function chooseSource(names: readonly string[], { fleet, warn }: ModuleContext) {
  const faults = new Map<string, string>();
  const candidates = new Set(names);
  for (const test of ['health', 'status'] satisfies MemberTest[]) {
    for (const name of candidates) {
      try {
        const host = await fleet.reach(name);
        const fault = await host.look(memberFault(test));
        if (fault === undefined) {
          if (test === 'status') warn(`etcd is not healthy, so the snapshot from ${name} may lack the latest writes`);
          return { name, host, test };
        }
        faults.set(name, fault);
      } catch (error) {
        if (!(error instanceof SlipwayError)) throw error;
        warn(`Going on without ${name}: ${error.message}`);
        faults.set(name, error.message);
        candidates.delete(name);
      }
    }
  }
  const lines = [...faults].map(([name, fault]) => `  ${name}: ${fault}`);
  throw new ModuleError(['No control plane reaches an etcd member:', ...lines].join('\n'), {
    mend: 'A backup takes a running etcd. Start it, or restore an earlier backup.',
  });
}

async function* chunksOf(host: Host, size: number): AsyncGenerator<Buffer, void> {
  for (let index = 0; index * CHUNK_BYTES < size; index++) {
    yield await host.look({
      script: sh`dd if=${OUTGOING} bs=${CHUNK_BYTES} skip=${index} count=1 status=none | base64 -w 0`,
      slow: true,
      parse: (output) => Buffer.from(succeeded(output, 'read the archive'), 'base64'),
    });
  }
}
