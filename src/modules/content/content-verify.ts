import { controllerFetcher, type Fetcher } from '../../content/download/fetcher.ts';
import { requestFor } from '../../content/install/obtain.ts';
import type { Receipt } from '../../content/receipt.ts';
import { Receipts, receiptsDirectory } from '../../content/receipts.ts';
import { findingsOf, type Inspected, inspect } from '../../content/verify/inspect.ts';
import { ownReceipts, receiptOwners } from '../../content/verify/owners.ts';
import { repair } from '../../content/verify/repair.ts';
import { account } from '../../host/account.ts';
import { downloadTool } from '../../host/download.ts';
import { defineModule, type ModuleContext } from '../module.ts';
import { setting } from '../setting.ts';
import { flag, list, text } from '../types.ts';
import { nodeFetcher } from './node-fetcher.ts';
import { proxySetting } from './proxy-setting.ts';

export const contentVerify = defineModule({
  name: 'content_verify',
  collection: 'slipway',
  summary: "Hashes the content that the task's user has installed, and lists what differs from its receipts.",
  parameters: () => ({
    repair: flag().default(false).describe('Put back what differs, and restart what uses it.'),
    skip: list(text()).default([]).describe('Receipts to pass over: the fact `content_verified` of an earlier task.'),
  }),

  async run(parameters, context) {
    const { host, scope } = context;
    const chosen = setting(scope, 'content_receipts_dir');
    const [{ user }, directory] = await Promise.all([host.look(account), receiptsDirectory(host, chosen)]);
    const place = `${user}:${directory}`;
    const nothing = { changed: false, user, files: 0, findings: [], restarted: [], others: [], is_partial: false };
    if (parameters.skip.includes(place)) return nothing;

    const receipts = new Receipts(host, directory);
    const [{ ids, others }, elsewhere] = await Promise.all([
      ownReceipts(host, receipts),
      chosen ? undefined : host.look(receiptOwners),
    ]);
    const { entries, unusable } = await inspect(host, receipts, ids);
    const { findings, restarted } = parameters.repair
      ? await repairAll(entries, receipts, context)
      : { findings: entries.flatMap(findingsOf), restarted: [] };
    return {
      changed: findings.some(({ repaired }) => repaired),
      user,
      files: entries.flatMap(({ files }) => files).filter(({ file }) => file.type !== 'directory').length,
      findings: [...findings, ...unusable],
      restarted,
      others: [...new Set([...others, ...(elsewhere?.users ?? [])])].filter((name) => name !== user),
      is_partial: elsewhere?.isPartial ?? false,
      ansible_facts: { content_verified: [...parameters.skip, place] },
    };
  },
});

/** A download takes the way that it took at first, unless a mirror is named now. */
async function repairAll(entries: readonly Inspected[], receipts: Receipts, context: ModuleContext) {
  const { host, controller, downloads, scope } = context;
  const isOnNode = !downloads.bundle && entries.some(({ receipt }) => receipt.onNode);
  const tool = isOnNode ? await host.look(downloadTool) : undefined;
  const own: Fetcher | undefined = tool && nodeFetcher(host, tool);
  const fetch = ({ source, sha256, mirror, onNode }: Receipt) => {
    const request = requestFor(source, {
      mirror: setting(scope, 'content_mirror') ?? mirror,
      proxy: proxySetting(scope),
    });
    const fetcher = onNode && own ? own : controllerFetcher(downloads);
    return fetcher.fetch(request, { algorithm: 'sha256', digest: sha256 });
  };
  return repair(entries, { host, controller, downloads, receipts, fetch }).finally(() => own?.release());
}
