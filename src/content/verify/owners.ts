import { sh } from '../../base/shell-words.ts';
import { account } from '../../host/account.ts';
import { CommandError, succeeded } from '../../host/errors.ts';
import type { Host } from '../../host/host.ts';
import type { Probe } from '../../host/probe.ts';
import { type Receipts, ROOT_RECEIPTS, USER_RECEIPTS } from '../receipts.ts';

export interface Others {
  /** The users that have receipts. */
  readonly users: string[];
  /** Some home folders are closed to this user, so there may be more. */
  readonly isPartial: boolean;
}

/** Who has receipts in the usual places. */
export const receiptOwners: Probe<Others> = {
  script: sh`root=${ROOT_RECEIPTS}; if [ -d $root ] || { [ -d \${root%/*} ] && [ ! -x \${root%/*} ]; }; then echo root; fi
    while IFS=: read -r name _ uid _ _ home _; do
      [ "$uid" != 0 ] && [ -d "$home" ] || continue
      if [ -d "$home"/${USER_RECEIPTS} ]; then stat -L -c %U -- "$home"/${USER_RECEIPTS}; continue; fi
      for folder in "$home" "$home/.local" "$home/.local/state"; do [ ! -d "$folder" ] || [ -x "$folder" ] || echo :; done
    done </etc/passwd`,
  parse(output) {
    const lines = succeeded(output, 'look for receipts').split('\n');
    return { users: lines.filter((line) => /^[^:]/.test(line)), isPartial: lines.includes(':') };
  },
};

/** Sorts a folder's receipts by owner. Nobody acts on another's: root would write wherever that user said. */
export async function ownReceipts(host: Host, receipts: Receipts): Promise<{ ids: string[]; others: string[] }> {
  const { uid } = await host.look(account);
  try {
    const ids = await receipts.ids();
    const found = await Promise.all(ids.map((id) => host.stat(receipts.pathOf(id))));
    return {
      ids: ids.filter((_, index) => found[index]?.uid === uid),
      others: found.flatMap((info) => (info && info.uid !== uid ? [info.owner] : [])),
    };
  } catch (error) {
    if (uid === 0 || !(error instanceof CommandError)) throw error;
    return { ids: [], others: ['root'] };
  }
}
