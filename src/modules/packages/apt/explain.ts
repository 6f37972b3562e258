import { CommandError } from '../../../host/errors.ts';

/** What apt says when its lists do not have, or no longer have, what is asked for. */
export const STALE_LISTS =
  /Unable to locate package|no installation candidate|Version '.*' for '.*' was not found|Couldn't find any package|404 +Not Found/;

/** What apt says after a dpkg that died. It then does nothing until dpkg has run again. */
export const INTERRUPTED = /dpkg was interrupted/;

const MENDS: readonly [RegExp, string][] = [
  [
    /EXPKEYSIG|KEYEXPIRED|Expired on/i,
    "The repository's signing key has expired. Fetch the key again; if the new copy has expired too, move to a release that is still maintained.",
  ],
  [
    /not considered secure|Policy rejected|weak (?:digest )?algorithm/i,
    "This apt rejects the kind of signature that the repository uses. Fetch its key again, move to a newer release's repository, or install checksummed binaries with `content`.",
  ],
  [
    /NO_PUBKEY|Missing key/,
    "The host lacks the repository's signing key. Put it in the file that the source's `signed-by` names.",
  ],
  [INTERRUPTED, 'Run `dpkg --configure -a` on the host.'],
  [
    /--allow-change-held-packages/,
    'A package is held. Release it with `dpkg_selections`, or set `allow_change_held_packages`.',
  ],
  [/--allow-downgrades/, 'A newer version is installed. To replace it, set `allow_downgrade`.'],
  [STALE_LISTS, 'Check the name and version, and that the host has a source for them: `apt-cache policy NAME` tells.'],
];

/** Adds what to do about a failure of apt, where that is known. */
export function explained(error: unknown): unknown {
  if (!(error instanceof CommandError) || error.mend) return error;
  const { message, output, command } = error;
  const unknown = /Unable to locate package (\S+)/.exec(output.stderr)?.[1];
  const mend = MENDS.find(([sign]) => sign.test(output.stderr))?.[1];
  return new CommandError(unknown ? `No package matching '${unknown}' is available` : message, output, command, {
    mend,
  });
}
