import { posix } from 'node:path';
import { removeLeftovers } from '../../../content/install/leftovers.ts';
import { isUntouched, type PlacedFile, type Receipt } from '../../../content/receipt.ts';
import { BookkeepingHost, Receipts, receiptsDirectory } from '../../../content/receipts.ts';
import type { Host } from '../../../host/host.ts';
import { reloadSystemd } from '../../../host/systemd.ts';
import { defineModule, type ModuleContext } from '../../module.ts';
import { setting } from '../../setting.ts';
import { flag, list, text } from '../../types.ts';
import { turnOff } from '../services-off.ts';
import { Remover } from './remover.ts';

const LOCAL_TAGS = ['file', 'j2t'];
const UNIT_FILE = /\/systemd\/system\/([^/]+\.(?:service|timer|socket))$/;

export async function receiptsOf({ host, scope }: ModuleContext) {
  const directory = await receiptsDirectory(host, setting(scope, 'content_receipts_dir'));
  const receipts = new Receipts(host, directory);
  return { directory, receipts, all: await receipts.all() };
}

export const uninstall = defineModule({
  name: 'uninstall',
  collection: 'slipway',
  summary:
    'Removes what manifests installed, by their receipts, and turns off its units. A file stays if it was edited, or another receipt lists it.',
  parameters: () => ({
    names: list(text()).describe("The manifests' labels: their roles' names."),
    paths: list(text()).optional().describe('Only the entries with these paths go.'),
    downloads: flag().default(true).describe('With false, only local files and templates go.'),
  }),

  async run({ names, paths, downloads }, context) {
    await removeContent(
      context,
      (id, { tag, path }) =>
        names.includes(posix.dirname(id)) && (paths?.includes(path) ?? true) && (downloads || LOCAL_TAGS.includes(tag)),
    );
    return {};
  },
});

export async function removeContent(
  context: ModuleContext,
  goes: (id: string, receipt: Receipt) => boolean,
): Promise<void> {
  const { host, warn } = context;
  const { directory, receipts, all } = await receiptsOf(context);
  const going = [...all].filter((entry) => goes(...entry));
  const others = [...all].filter((entry) => !goes(...entry)).map(([, receipt]) => receipt);
  const ofOthers = new Set(others.flatMap(({ files }) => files.map(({ path }) => path)));
  const files = going.flatMap(([, receipt]) => receipt.files).filter(({ path }) => !ofOthers.has(path));

  const edits = await Promise.all(files.map((file) => isEdited(host, file)));
  // Where two entries placed one file, it is as the later left it.
  const intact = new Map(files.filter((_, index) => !edits[index]).map((file) => [file.path, file]));
  const edited = new Set(files.map(({ path }) => path).filter((path) => !intact.has(path)));
  if (edited.size > 0) warn(`These were changed after they were installed, and stay: ${[...edited].join(', ')}`);

  await turnOff(
    host,
    files.flatMap(({ path }) => UNIT_FILE.exec(path)?.[1] ?? []),
  );
  await removeLeftovers(host, [...intact.values()], others);
  const unitFolders = files.map(({ path }) => posix.dirname(path)).filter((path) => path.includes('/systemd/system'));
  await new Remover(host).removeIfEmpty(unitFolders.filter((path) => path.endsWith('.d')));
  if (unitFolders.length > 0) await reloadSystemd(host);
  await Promise.all(going.map(([id]) => receipts.remove(id)));
  const labels = new Set(going.map(([id]) => posix.join(directory, posix.dirname(id))));
  await new Remover(new BookkeepingHost(host)).removeIfEmpty([...labels]);
}

async function isEdited(host: Host, file: PlacedFile): Promise<boolean> {
  const info = await host.stat(file.path);
  if (!info || isUntouched(file, info)) return false;
  if (info.type !== file.type) return true;
  return file.type === 'link'
    ? (await host.readLink(file.path)) !== file.target
    : (await host.digest(file.path)) !== file.sha256;
}
