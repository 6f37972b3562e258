import { InputError, SlipwayError } from '../../base/errors.ts';
import { controllerFetcher, type Fetcher } from '../../content/download/fetcher.ts';
import { offlineFetcher } from '../../content/download/offline-fetcher.ts';
import { renderManifest } from '../../content/entry.ts';
import { install, prepareAll } from '../../content/install/install.ts';
import { type Surveyed, survey } from '../../content/install/survey.ts';
import { findLocalFile } from '../../content/local-file.ts';
import { checkManifest } from '../../content/manifest.ts';
import { Receipts, receiptsDirectory } from '../../content/receipts.ts';
import { downloadTool } from '../../host/download.ts';
import { loadYamlFile } from '../../template/yaml/load.ts';
import { defineModule, type ModuleContext } from '../module.ts';
import { setting } from '../setting.ts';
import { choice, text, written } from '../types.ts';
import { withArch } from './architecture.ts';
import { nodeFetcher } from './node-fetcher.ts';
import { proxySetting } from './proxy-setting.ts';

export const content = defineModule({
  name: 'content',
  collection: 'slipway',
  summary: 'Installs the downloads, files and templates that a manifest lists, and restarts what uses them.',
  unrendered: ['manifest'],
  check: (args) =>
    args.has('manifest') === args.has('src')
      ? [new InputError("The content module takes either 'manifest' or 'src'")]
      : checkManifest(args.get('manifest') ?? []),
  parameters: () => ({
    manifest: written().optional().describe('A list of entries, or a map from sources to entries.'),
    src: text().optional().describe('A file on the controller that holds the manifest.'),
    state: choice('present', 'fetched')
      .default('present')
      .describe('`fetched` only downloads and checks, and gives the paths that would change as `outdated`.'),
    name: text().default('unnamed').describe('The label under which its receipts are kept.'),
    download_on: choice('controller', 'node')
      .optional()
      .describe('Who downloads. Without it, the variable `content_download_on` says, or else the controller does.'),
  }),

  async run({ manifest, src, state, name, download_on }, context) {
    const { host } = context;
    const [scope, directory] = await Promise.all([
      withArch(context.scope, host),
      receiptsDirectory(host, setting(context.scope, 'content_receipts_dir')),
    ]);
    const isOnNode = downloadsOnNode(download_on ?? setting(scope, 'content_download_on')) && !context.downloads.bundle;
    const receipts = new Receipts(host, directory);
    const entries = src === undefined ? manifest : loadYamlFile(findLocalFile(src, 'files', scope), scope.vault);
    const surveyed = await survey(renderManifest(entries ?? [], scope), { host, scope, receipts, label: name });
    const stale = surveyed.filter(({ isCurrent }) => !isCurrent);
    const outdated = state === 'fetched' ? { outdated: stale.map(({ entry }) => entry.path) } : {};
    const unchanged = { changed: false, paths: [], restarted: [], ...outdated };
    if (stale.length === 0) return unchanged;

    const fetcher = await fetcherFor(context, isOnNode && surveyed.some(isToDownload));
    const supply = { fetcher, isOnNode, mirror: setting(scope, 'content_mirror'), proxy: proxySetting(scope) };
    if (state === 'fetched') {
      await prepareAll(stale, context, supply).finally(() => fetcher.release());
      return unchanged;
    }
    const { paths, restarted } = await install(surveyed, context, supply, receipts).finally(() => fetcher.release());
    return { changed: paths.length > 0, paths, restarted };
  },
});

function downloadsOnNode(place = 'controller'): boolean {
  if (place === 'controller' || place === 'node') return place === 'node';
  throw new InputError(`content_download_on must be controller or node, not '${place}'`);
}

function isToDownload({ isCurrent, local }: Surveyed): boolean {
  return !isCurrent && !local;
}

async function fetcherFor({ host, downloads }: ModuleContext, isOnNode: boolean): Promise<Fetcher> {
  if (downloads.isOffline) return offlineFetcher(downloads, host);
  if (!isOnNode) return controllerFetcher(downloads);
  const tool = await host.look(downloadTool);
  if (tool) return nodeFetcher(host, tool);
  throw new SlipwayError('This host cannot download for itself: it has neither curl nor GNU wget', {
    mend: 'Install one of them, or set `content_download_on: controller`.',
  });
}
