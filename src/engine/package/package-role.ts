import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cachePath } from '../../base/paths.ts';
import { Downloads } from '../../content/download/downloads.ts';
import { controllerFetcher } from '../../content/download/fetcher.ts';
import { type Built, buildPackage } from '../../content/package/build.ts';
import { RealHost } from '../../host/real/real-host.ts';
import { Connection } from '../../host/shell/connection.ts';
import { proxySetting } from '../../modules/content/proxy-setting.ts';
import { setting } from '../../modules/setting.ts';
import { LocalTransport } from '../../transport/local.ts';
import type { Project, RunOptions } from '../options.ts';
import { type Choice, roleContent } from './role-content.ts';

/** Makes a package of a role's content in the folder `out`, on the controller alone. */
export async function packageRole(
  project: Project,
  choice: Choice & { readonly out: string },
  { listener, signal }: Pick<RunOptions, 'listener' | 'signal'>,
): Promise<Built> {
  const { env } = project;
  const { spec, entries, scope } = roleContent(project, choice);
  const downloads = new Downloads({
    cache: cachePath(env, 'downloads'),
    env,
    onProgress: (state) => listener({ type: 'download', ...state }),
  });
  signal?.addEventListener('abort', () => downloads.close());
  const fetcher = controllerFetcher(downloads);
  const supply = { fetcher, isOnNode: false, mirror: setting(scope, 'content_mirror'), proxy: proxySetting(scope) };
  const connection = new Connection(new LocalTransport({ env }));
  const host = new RealHost(connection.shell(), { signal });
  const folder = await mkdtemp(join(tmpdir(), 'slipway-package-'));
  try {
    const machines = { host, controller: host, downloads };
    return await buildPackage({ ...choice, spec, entries }, { folder, machines, supply, scope });
  } finally {
    await Promise.all([downloads.close(), connection.close()]);
    await rm(folder, { recursive: true, force: true });
  }
}
