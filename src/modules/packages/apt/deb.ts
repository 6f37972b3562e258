import { posix } from 'node:path';
import { sh } from '../../../base/shell-words.ts';
import { shownUrl } from '../../../base/url.ts';
import { expandPath } from '../../../host/account.ts';
import { ensureDirectory, ensureFile } from '../../../host/ensure.ts';
import type { Probe } from '../../../host/probe.ts';
import { routeFor } from '../../content/route.ts';
import { type ModuleContext, ModuleError } from '../../module.ts';
import type { AptGet } from './apt-get.ts';
import { debPackages, leavesInstalled, type Spec, satisfies } from './installed.ts';

/** Where `apt-get clean` finds it. */
const ARCHIVES = '/var/cache/apt/archives';

export async function installDeb(context: ModuleContext, aptGet: AptGet, deb: string): Promise<void> {
  const { host } = context;
  const isUrl = deb.includes('://');
  const path = isUrl ? await download(context, deb) : await expandPath(host, deb);
  const [file, spec, packages] = await Promise.all([
    host.stat(path),
    host.look(packageIn(path)),
    host.look(debPackages),
  ]);
  if (!file) throw new ModuleError(`There is no package file at ${path}`);
  if (spec && packages.some((found) => satisfies(found, spec))) return;
  // apt-get takes a word for a file only if it starts like a path.
  const words = ['install', posix.isAbsolute(path) ? path : `./${path}`];
  await aptGet.change(`install ${isUrl ? shownUrl(deb) : deb}`, words, spec && [leavesInstalled([spec])]);
}

async function download(context: ModuleContext, url: string): Promise<string> {
  const { fetcher } = await routeFor(context, url);
  try {
    const source = await fetcher.fetch({ url });
    const path = `${ARCHIVES}/${source.sha256}.deb`;
    await ensureDirectory(context.host, ARCHIVES);
    await ensureFile(context.host, path, source, { mode: 0o644 });
    return path;
  } finally {
    await fetcher.release();
  }
}

/** Undefined for a file that cannot be read as a package, which one that is only planned cannot. */
function packageIn(path: string): Probe<Spec | undefined> {
  return {
    script: sh`dpkg-deb --show --showformat ${'${Package} ${Version}'} -- ${path}`,
    parse({ code, stdout }) {
      const [name = '', version] = stdout.split(' ');
      return code === 0 ? { text: name, name, version } : undefined;
    },
  };
}
